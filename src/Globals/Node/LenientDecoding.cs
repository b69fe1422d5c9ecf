namespace Jailed.Globals;

/// <summary>Reads text as bytes in the forgiving way of Node, which looks only at the low byte of each character.</summary>
internal static class LenientDecoding
{
    /// <summary>Takes both alphabets, skips other characters, and ends at the first <c>=</c>.</summary>
    public static byte[] FromBase64(Sandbox sandbox, string text)
    {
        var bytes = new byte[text.Length * 3L / 4];
        var (length, bits, bitCount) = (0, 0, 0);
        foreach (var character in text)
        {
            sandbox.Poll();
            var symbol = (char)(byte)character;
            if (symbol == '=') break;
            if (Base64Digit(symbol) is not { } digit) continue;
            bits = (bits << 6) | digit;
            bitCount += 6;
            if (bitCount < 8) continue;
            bitCount -= 8;
            bytes[length++] = (byte)(bits >> bitCount);
        }

        Array.Resize(ref bytes, length);
        return bytes;
    }

    /// <summary>Ends at the first pair that is not two digits.</summary>
    public static byte[] FromHex(string text)
    {
        var digits = LowBytes(text);
        var bytes = new byte[digits.Length / 2];
        _ = Convert.FromHexString(digits.AsSpan(0, bytes.Length * 2), bytes, out _, out var length);
        Array.Resize(ref bytes, length);
        return bytes;
    }

    public static byte[] LowBytes(string text)
    {
        var bytes = new byte[text.Length];
        for (var at = 0; at < bytes.Length; at++) bytes[at] = (byte)text[at];
        return bytes;
    }

    private static int? Base64Digit(char symbol) => symbol switch
    {
        >= 'A' and <= 'Z' => symbol - 'A',
        >= 'a' and <= 'z' => symbol - 'a' + 26,
        >= '0' and <= '9' => symbol - '0' + 52,
        '+' or '-' => 62,
        '/' or '_' => 63,
        _ => null,
    };
}
