using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Jailed.Workers;

namespace Jailed.Tests.Workers;

public sealed class SettingsTests
{
    /// <summary>A worker uses these through its pipe.</summary>
    private static readonly string[] HostsOwn = [.. typeof(HostServices).GetProperties().Select(service => service.Name), "Workers"];

    public static TheoryData<string> Options => [.. typeof(JailOptions).GetProperties().Select(option => option.Name).Except(HostsOwn)];

    [Theory]
    [MemberData(nameof(Options))]
    public void Each_option_reaches_a_worker_and_changes_no_other(string name)
    {
        var (options, option) = (new JailOptions(), typeof(JailOptions).GetProperty(name));
        var value = Another(option, option.GetValue(options));
        option.SetValue(options, value);

        var (before, after) = (Describe(InWorker(new())), Describe(InWorker(options)));
        Assert.Equal([name], after.Keys.Where(key => after[key] != before[key]));
        Assert.Equal(Describe(value), after[name]);
    }

    private static Settings InWorker(JailOptions options)
    {
        var (writer, stream) = (new MessageWriter(MessageKind.Define), new MemoryStream());
        SettingsCodec.Write(writer, options.ToSettings(), text => writer.Text(text));
        writer.SendTo(stream);
        var message = Message.Receive(new MemoryStream(stream.ToArray()), () => int.MaxValue);
        return SettingsCodec.Read(message, message.ReadText);
    }

    private static object Another(PropertyInfo option, object value) =>
        (Nullable.GetUnderlyingType(option.PropertyType) ?? option.PropertyType).Name switch
        {
            nameof(Boolean) => !(bool)value,
            nameof(Int32) => 77,
            nameof(Int64) => 77L << 32,
            nameof(TimeSpan) => TimeSpan.FromTicks(77),
            nameof(String) => "other.js",
            nameof(JailSourceForm) => JailSourceForm.Body,
            nameof(JailSyntax) => JailSyntax.Minimal,
            nameof(JailBuiltIns) => JailBuiltIns.Minimal,
            nameof(JailBundle) => new JailBundle(["a"], [], "npm:a", "code"),
            nameof(TimeZoneInfo) => TimeZoneInfo.CreateCustomTimeZone("Ship", TimeSpan.FromMinutes(90), "Ship", "Ship"),
            nameof(CultureInfo) => CultureInfo.GetCultureInfo("de-DE"),
            "IReadOnlyDictionary`2" => new Dictionary<string, string> { ["a"] = "1", ["b"] = "2" },
            var type => throw new NotSupportedException($"Add a value of the type {type} here, for {option.Name}."),
        };

    private static Dictionary<string, string> Describe(Settings settings) =>
        typeof(Settings).GetProperties().ToDictionary(setting => setting.Name, setting => Describe(setting.GetValue(settings)));

    private static string Describe(object value) => JsonSerializer.Serialize(value switch
    {
        JailBuiltIns builtIns => builtIns.Restrictions,
        JailBundle bundle => new { bundle.Specifiers, bundle.Name, bundle.Code },
        TimeZoneInfo zone => zone.ToSerializedString(),
        CultureInfo culture => culture.Name,
        _ => value,
    });
}
