using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Jailed.Cli;

/// <summary>Turns the bytes of a file into text with line feeds. It reads the Unicode encodings, and never guesses a code page.</summary>
internal static class TextDecoding
{
    public static string Decode(ReadOnlySpan<byte> bytes, string name)
    {
        // Without a mark, the zero bytes around the first character tell the encoding: JavaScript and JSON start with ASCII.
        Encoding? wide = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] =>
                new UTF32Encoding(bigEndian: false, byteOrderMark: false, throwOnInvalidCharacters: true),
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] =>
                new UTF32Encoding(bigEndian: true, byteOrderMark: false, throwOnInvalidCharacters: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(bigEndian: false, byteOrderMark: false, throwOnInvalidBytes: true),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(bigEndian: true, byteOrderMark: false, throwOnInvalidBytes: true),
            _ => null,
        };
        var text = wide is null ? DecodeUtf8(bytes, name) : DecodeWide(bytes, wide, name);
        return text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    private static string DecodeUtf8(ReadOnlySpan<byte> bytes, string name)
    {
        if (Utf8.IsValid(bytes)) return Encoding.UTF8.GetString(bytes);
        var at = 0;
        while (Rune.DecodeFromUtf8(bytes[at..], out _, out var length) == OperationStatus.Done) at += length;
        throw new UsageException(
            $"{name} cannot be decoded: "
            + $"the byte 0x{bytes[at]:X2} on line {bytes[..at].Count((byte)'\n') + 1} is not UTF-8. Save the file as UTF-8.");
    }

    private static string DecodeWide(ReadOnlySpan<byte> bytes, Encoding encoding, string name)
    {
        try
        {
            return encoding.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            throw new UsageException(
                $"{name} cannot be decoded: "
                + $"it starts as {encoding.WebName.ToUpperInvariant()} but does not go on so. Save the file as UTF-8.");
        }
    }
}
