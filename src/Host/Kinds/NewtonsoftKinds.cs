using System.Globalization;
using System.Text;

namespace Jailed.HostValues;

/// <summary>Newtonsoft's JToken family, as its JSON. A JObject is a dictionary and a JArray a list, like any other.</summary>
internal static class NewtonsoftKinds
{
    private const string Space = "Newtonsoft.Json.Linq.";
    private const string DateFormat = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK";

    public static HostKind? KindOf(Type type)
    {
        if (!KnownTypes.Is(type, KnownTypes.JToken)) return null;
        if (KnownTypes.Is(type, Space + "JObject")) return HostDictionary.KindOf(type);
        if (KnownTypes.Is(type, Space + "JArray")) return HostList.KindOf(type);
        if (KnownTypes.Is(type, Space + "JConstructor")) return HostOpaque.Unreadable;

        // An abstract class is only ever declared.
        var members = DataMember.AllOf(type).ToDictionary(member => member.ClrName);
        return new(HostForm.Any, (call, token, _) => Open(call, name => members[name].GetValue(token)));
    }

    private static object? Open(HostCall call, Func<string, object?> read) => (read("Type")!.ToString(), read("Value")) switch
    {
        ("Undefined" or "Comment", _) => Undefined.Value,
        ("Property", var value) => new Dictionary<string, object?> { [(string)read("Name")!] = value }.AsReadOnly(),
        ("Raw", string json) => HostJson.Parse(call, Encoding.UTF8.GetBytes(json)),

        // Newtonsoft makes dates of such strings as it parses.
        (_, (DateTime or DateTimeOffset) and IFormattable date) => date.ToString(DateFormat, CultureInfo.InvariantCulture),
        (_, byte[] bytes) => Convert.ToBase64String(bytes),
        (_, Enum named) => Convert.ToDouble(named, CultureInfo.InvariantCulture),
        (_, var value) => value,
    };
}
