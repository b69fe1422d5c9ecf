using System.Buffers;
using System.Reflection;
using System.Text;

namespace Jailed.HostValues;

/// <summary>Makes Newtonsoft's tokens from trees, through JSON text.</summary>
internal static class TokenFactory
{
    public static TargetType.Builder? For(Type type)
    {
        if (KnownTypes.Find(type, KnownTypes.JToken) is not { } token) return null;
        var readerType = token.Assembly.GetType("Newtonsoft.Json.JsonTextReader", throwOnError: true)!;
        var read = token.GetMethod("ReadFrom", [readerType])!;
        return (converter, tree) =>
        {
            var json = JsonConversion.ToText(converter, tree);
            var made = json as Mismatch ?? converter.RunHostCode(type, () => Parse(((ArrayBufferWriter<byte>)json).WrittenSpan));
            return made is Mismatch || type.IsInstanceOfType(made) ? made : Mismatch.Of(tree, type);
        };

        object? Parse(ReadOnlySpan<byte> json)
        {
            // By default it would turn strings into dates, and stop at 64 levels.
            var reader = Activator.CreateInstance(readerType, new StringReader(Encoding.UTF8.GetString(json)));
            var dates = readerType.GetProperty("DateParseHandling")!;
            dates.SetValue(reader, Enum.Parse(dates.PropertyType, "None"));
            readerType.GetProperty("MaxDepth")!.SetValue(reader, null);
            return read.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [reader], null);
        }
    }
}
