using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;
using Jailed.Engines;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>The steps that AES's modes are made of, so that a cipher can go on from any place. The first argument is the key.</summary>
internal static class AesNatives
{
    private const int BlockSize = 16;
    private const int Stride = 1 << 15;
    private const int GcmNonceSize = 12;
    private const int GcmCounterBits = 32;

    /// <summary>Takes whole blocks, whether to encrypt, and the IV for CBC or none for ECB.</summary>
    public static JsValue Blocks(Sandbox sandbox, JsValue[] given)
    {
        using var aes = Open(sandbox.BytesAt(given, 0));
        var input = sandbox.BytesAt(given, 1);
        var result = sandbox.NewZeros(input.Length, out var output);
        _ = (Encrypts: TypeConverter.ToBoolean(given.At(2)), Chains: given.At(3) is not JsUndefined) switch
        {
            (true, true) => aes.EncryptCbc(input, sandbox.BytesAt(given, 3), output, PaddingMode.None),
            (false, true) => aes.DecryptCbc(input, sandbox.BytesAt(given, 3), output, PaddingMode.None),
            (true, false) => aes.EncryptEcb(input, output, PaddingMode.None),
            (false, false) => aes.DecryptEcb(input, output, PaddingMode.None),
        };
        return result;
    }

    /// <summary>Takes the data, the first counter block, how many of its bits count, and how many bytes came before the data.</summary>
    public static JsValue Counter(Sandbox sandbox, JsValue[] given)
    {
        using var aes = Open(sandbox.BytesAt(given, 0));
        var first = BinaryPrimitives.ReadUInt128BigEndian(sandbox.BytesAt(given, 2));
        var result = sandbox.NewBytes(sandbox.BytesAt(given, 1));
        using var pin = new Pin(sandbox, result);
        Mask(sandbox, aes, sandbox.BytesAt([result], 0), first, sandbox.IntegerAt(given, 3, 1, 128), sandbox.IntegerAt(given, 4));
        return result;
    }

    /// <summary>Takes the IV, and gives GCM's first counter block. That one masks the tag, and those after it the data.</summary>
    public static JsValue GcmStart(Sandbox sandbox, JsValue[] given)
    {
        var iv = sandbox.BytesAt(given, 1);
        return sandbox.NewBytes(iv.Length == GcmNonceSize ? [.. iv, 0, 0, 0, 1] : GaloisHash(sandbox, sandbox.BytesAt(given, 0), [], iv));
    }

    /// <summary>Takes the first counter block, the additional data and the ciphertext.</summary>
    public static JsValue GcmTag(Sandbox sandbox, JsValue[] given)
    {
        using var aes = Open(sandbox.BytesAt(given, 0));
        var tag = GaloisHash(sandbox, sandbox.BytesAt(given, 0), sandbox.BytesAt(given, 2), sandbox.BytesAt(given, 3));
        Mask(sandbox, aes, tag, BinaryPrimitives.ReadUInt128BigEndian(sandbox.BytesAt(given, 1)), GcmCounterBits, 0);
        return sandbox.NewBytes(tag);
    }

    public static void Xor(Span<byte> target, ReadOnlySpan<byte> mask)
    {
        var at = 0;
        for (; at + Vector<byte>.Count <= target.Length; at += Vector<byte>.Count)
        {
            (new Vector<byte>(target[at..]) ^ new Vector<byte>(mask[at..])).CopyTo(target[at..]);
        }

        for (; at < target.Length; at++) target[at] ^= mask[at];
    }

    public static Aes Open(ReadOnlySpan<byte> key)
    {
        if (key.Length is not (16 or 24 or 32)) throw new CryptographicException();
        var aes = Aes.Create();
        aes.SetKey(key);
        return aes;
    }

    /// <summary>
    /// <see cref="AesGcm"/> takes only IVs of 12 bytes, where Node's users often have 16, but its hash does not depend on the IV.
    /// So it encrypts, under an IV of zeros, the text that becomes this ciphertext, and its tag is unmasked. Neither leaves here.
    /// </summary>
    private static byte[] GaloisHash(Sandbox sandbox, ReadOnlySpan<byte> key, ReadOnlySpan<byte> additional, ReadOnlySpan<byte> ciphertext)
    {
        using var aes = Open(key);
        using var gcm = new AesGcm(key, BlockSize);
        sandbox.Reserve(ciphertext.Length);
        var (text, tag) = (ciphertext.ToArray(), new byte[BlockSize]);
        using var pin = new Pin(sandbox, text);
        Mask(sandbox, aes, text, 2, GcmCounterBits, 0);
        gcm.Encrypt(new byte[GcmNonceSize], text, text, tag, additional);
        Mask(sandbox, aes, tag, 1, GcmCounterBits, 0);
        return tag;
    }

    private static void Mask(Sandbox sandbox, Aes aes, Span<byte> data, UInt128 first, int counterBits, long position)
    {
        var counting = UInt128.MaxValue >> (128 - counterBits);
        var stream = new byte[(Math.Min(data.Length, Stride) / BlockSize + 2) * BlockSize];
        while (!data.IsEmpty)
        {
            sandbox.Poll();
            var counter = first + (ulong)(position / BlockSize);
            for (var at = 0; at < stream.Length; at += BlockSize, counter++)
            {
                BinaryPrimitives.WriteUInt128BigEndian(stream.AsSpan(at), (first & ~counting) | (counter & counting));
            }

            aes.EncryptEcb(stream, stream, PaddingMode.None);
            var length = Math.Min(data.Length, Stride);
            Xor(data[..length], stream.AsSpan((int)(position % BlockSize)));
            data = data[length..];
            position += length;
        }
    }
}
