using System.Globalization;
using System.Reflection;

namespace Jailed.Workers;

/// <summary>Sends each property of <see cref="Settings"/> by its type, so that a new one cannot be forgotten.</summary>
internal static class SettingsCodec
{
    private static readonly PropertyInfo[] Properties = typeof(Settings).GetProperties(BindingFlags.Public | BindingFlags.Instance);

    /// <param name="writer">The message.</param>
    /// <param name="settings">What to send.</param>
    /// <param name="writeShared">Takes the sources of modules, which a worker may have already.</param>
    public static void Write(MessageWriter writer, Settings settings, Action<string> writeShared)
    {
        foreach (var property in Properties)
        {
            var value = property.GetValue(settings);
            writer.Text(property.Name).Bool(value is not null);
            if (value is not null) WriteValue(writer, value, writeShared);
        }
    }

    public static Settings Read(Message message, Func<string> readShared)
    {
        var settings = new Settings();
        for (var left = Properties.Length; left > 0; left--)
        {
            var property = typeof(Settings).GetProperty(message.ReadText())!;
            var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
            property.SetValue(settings, message.ReadBool() ? ReadValue(message, type, readShared) : null);
        }

        return settings;
    }

    private static void WriteValue(MessageWriter writer, object value, Action<string> writeShared)
    {
        switch (value)
        {
            case bool or int or long or Enum:
                writer.Long(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            case TimeSpan time:
                writer.Long(time.Ticks);
                break;
            case string or CultureInfo:
                writer.Text(value as string ?? ((CultureInfo)value).Name);
                break;
            case TimeZoneInfo zone:
                // The serialized form of a system's zone loses some of its rules.
                var isSystemZone = TimeZoneInfo.TryFindSystemTimeZoneById(zone.Id, out var known) && known.HasSameRules(zone);
                writer.Bool(isSystemZone).Text(isSystemZone ? zone.Id : zone.ToSerializedString());
                break;
            case BuiltInRestrictions { Kept: var kept }:
                writer.Texts([.. kept.Keys]);
                foreach (var members in kept.Values) writer.Texts(members);
                break;
            case IReadOnlyDictionary<string, string> modules:
                writer.Texts([.. modules.Keys]);
                foreach (var source in modules.Values) writeShared(source);
                break;
            case JailBundle bundle:
                writer.Texts(bundle.Specifiers).Text(bundle.Name);
                writeShared(bundle.Code);
                break;
            default:
                throw new NotSupportedException($"A setting of type {value.GetType()} cannot be sent to a worker.");
        }
    }

    private static object ReadValue(Message message, Type type, Func<string> readShared) => type switch
    {
        { IsEnum: true } => Enum.ToObject(type, message.ReadLong()),
        { IsPrimitive: true } => Convert.ChangeType(message.ReadLong(), type, CultureInfo.InvariantCulture),
        _ when type == typeof(TimeSpan) => new TimeSpan(message.ReadLong()),
        _ when type == typeof(string) => message.ReadText(),
        _ when type == typeof(CultureInfo) =>
            message.ReadText() is { Length: > 0 } name ? CultureInfo.GetCultureInfo(name) : CultureInfo.InvariantCulture,
        _ when type == typeof(TimeZoneInfo) => message.ReadBool()
            ? TimeZoneInfo.FindSystemTimeZoneById(message.ReadText())
            : TimeZoneInfo.FromSerializedString(message.ReadText()),
        _ when type == typeof(BuiltInRestrictions) =>
            new BuiltInRestrictions(message.ReadTexts().ToDictionary(name => name, _ => message.ReadTexts())),
        _ when type == typeof(JailBundle) => new JailBundle(message.ReadTexts(), [], message.ReadText(), readShared()),
        _ => message.ReadTexts().ToDictionary(name => name, _ => readShared()),
    };
}
