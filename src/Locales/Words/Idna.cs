using static Jailed.Locales.Icu;

namespace Jailed.Locales;

/// <summary>Domain names by UTS 46, with the options that the URL standard gives it.</summary>
internal static unsafe class Idna
{
    /// <summary>It checks bidirectional text and joiners, and is not transitional in either direction.</summary>
    private const uint Options = 0x3C;

    /// <summary>Empty labels, lengths and the places of hyphens.</summary>
    private const int IgnoredErrors = 0x3F;

    /// <summary>Null for a name that is not valid.</summary>
    public static string? Map(string name, bool toAscii)
    {
        using var handles = new NativeHandles();
        var mapper = handles.Open((ref status) => uidna_openUTS46(Options, ref status), uidna_close);
        var info = new IdnaInfo();
        try
        {
            var mapped = IcuText.Read((ref buffer, capacity, ref status) => (toAscii ? uidna_nameToASCII : uidna_nameToUnicode)(
                mapper, ref IcuText.Start(name), name.Length, ref buffer, capacity, ref info, ref status));
            return (info.Errors & ~IgnoredErrors) == 0 ? mapped : null;
        }
        catch (IcuException)
        {
            // A label grew too long for ICU's Punycode.
            return null;
        }
    }
}
