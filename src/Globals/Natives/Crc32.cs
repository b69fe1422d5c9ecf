namespace Jailed.Globals;

/// <summary>The checksum of gzip, which the framework has only in a package of its own.</summary>
internal static class Crc32
{
    private const int Stride = 1 << 16;
    private static readonly uint[] Table = [.. Enumerable.Range(0, 256).Select(value => Remainder((uint)value))];

    public static uint Add(Sandbox sandbox, uint checksum, ReadOnlySpan<byte> bytes)
    {
        var state = ~checksum;
        for (var at = 0; at < bytes.Length; at++)
        {
            if (at % Stride == 0) sandbox.Poll();
            state = Table[(byte)(state ^ bytes[at])] ^ (state >> 8);
        }

        return ~state;
    }

    private static uint Remainder(uint value)
    {
        for (var bit = 0; bit < 8; bit++) value = (value >> 1) ^ ((value & 1) * 0xEDB88320);
        return value;
    }
}
