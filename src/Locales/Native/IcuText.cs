using System.Runtime.InteropServices;
using System.Text;
using static Jailed.Locales.Icu;

namespace Jailed.Locales;

/// <summary>Text on its way to and from ICU.</summary>
internal static unsafe class IcuText
{
    private const int UsualLength = 160;

    /// <summary>A function that writes into a buffer, and returns the length that it needs.</summary>
    public delegate int Writer(ref ushort buffer, int capacity, ref Status status);

    /// <summary>The start of a UTF-16 text. The runtime pins it for the length of a native call.</summary>
    public static ref ushort Start(ReadOnlySpan<char> text) => ref MemoryMarshal.GetReference(MemoryMarshal.Cast<char, ushort>(text));

    public static string Read(Writer write)
    {
        Span<char> buffer = stackalloc char[UsualLength];
        Status status = default;
        var length = write(ref Start(buffer), buffer.Length, ref status);
        if (status.Code == Status.BufferOverflow)
        {
            buffer = new char[length];
            status = default;
            length = write(ref Start(buffer), buffer.Length, ref status);
        }

        status.Check();
        return new(buffer[..length]);
    }

    /// <summary>ICU's own name for the locale of a well-formed language tag.</summary>
    public static string LocaleId(string tag)
    {
        // An id spells out the keys that a tag abbreviates.
        var id = new byte[8 * tag.Length + UsualLength];
        Status status = default;
        var length = uloc_forLanguageTag(tag, ref id[0], id.Length, 0, ref status);
        status.Check();
        return Encoding.ASCII.GetString(id, 0, length);
    }

    /// <summary>Adds a keyword such as <c>hours=h23</c> to a locale's id.</summary>
    public static string WithKeyword(string localeId, string keyword) => $"{localeId}{(localeId.Contains('@') ? ';' : '@')}{keyword}";

    public static string? Ascii(nint text) => Marshal.PtrToStringUTF8(text);

    /// <summary>Reads an enumeration to its end, and closes it.</summary>
    public static List<string> Drain(NativeHandles.Opener open)
    {
        using var handles = new NativeHandles();
        var enumeration = handles.Open(open, uenum_close);
        List<string> items = [];
        Status status = default;
        while (Ascii(uenum_next(enumeration, 0, ref status)) is { } item) items.Add(item);
        status.Check();
        return items;
    }
}
