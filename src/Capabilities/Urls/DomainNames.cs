using System.Globalization;
using System.Text;
using Jailed.Locales;

namespace Jailed.Capabilities;

/// <summary>
/// Names beyond ASCII, which ICU maps. Without it the framework writes them in Punycode, and may neither normalize nor check them.
/// </summary>
internal static class DomainNames
{
    /// <summary>Punycode and normalizing take quadratic time. DNS itself ends at 253 characters.</summary>
    private const int MaxLength = 1000;

    /// <summary>Null for a name that is not valid. One in ASCII is only put in lower case.</summary>
    public static string? ToAscii(string name) =>
        Ascii.IsValid(name) ? name.ToLowerInvariant() : name.Length > MaxLength ? null : Map(name, toAscii: true);

    /// <summary>Takes what <see cref="ToAscii"/> gave. A label that is not valid stays as it is.</summary>
    public static string ToUnicode(string name) => name.Length > MaxLength ? name : string.Join('.', name.Split('.').Select(Decode));

    private static string Decode(string label) =>
        label.StartsWith("xn--", StringComparison.Ordinal) ? Map(label, toAscii: false) ?? label : label;

    private static string? Map(string name, bool toAscii)
    {
        if (Icu.IsAvailable) return Idna.Map(name, toAscii);
        try
        {
            var mapping = new IdnMapping();
            return toAscii ? mapping.GetAscii(name.ToLowerInvariant()) : mapping.GetUnicode(name);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
