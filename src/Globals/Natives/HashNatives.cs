using System.Buffers.Binary;
using System.Security.Cryptography;
using Jailed.Engines;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>Random bytes, hashes, and keys derived with them. The first argument of each of the latter names the hash.</summary>
internal static class HashNatives
{
    private const int Stride = 1 << 18;
    private const int LongestHash = 64;

    /// <summary>It is hashed again for each block of the result.</summary>
    private const int MaxInfoLength = 1024;

    public static HashAlgorithmName HashAt(this Sandbox sandbox, JsValue[] given, int index) => sandbox.TextAt(given, index) switch
    {
        "md5" => HashAlgorithmName.MD5,
        "sha1" => HashAlgorithmName.SHA1,
        "sha256" => HashAlgorithmName.SHA256,
        "sha384" => HashAlgorithmName.SHA384,
        "sha512" => HashAlgorithmName.SHA512,
        "sha3-256" => HashAlgorithmName.SHA3_256,
        "sha3-384" => HashAlgorithmName.SHA3_384,
        "sha3-512" => HashAlgorithmName.SHA3_512,
        _ => throw sandbox.NotSupported("This hash"),
    };

    public static JsValue FillRandom(Sandbox sandbox, JsValue[] given)
    {
        if (ByteWindow.Of(given.FirstOrDefault(JsValue.Undefined)) is { Buffer.IsImmutable: true })
        {
            throw sandbox.TypeError("An immutable ArrayBuffer cannot be filled.");
        }

        for (var rest = sandbox.BytesAt(given, 0); !rest.IsEmpty; rest = rest[Math.Min(Stride, rest.Length)..])
        {
            sandbox.Poll();
            RandomNumberGenerator.Fill(rest[..Math.Min(Stride, rest.Length)]);
        }

        return given[0];
    }

    public static JsValue Hash(Sandbox sandbox, JsValue[] given)
    {
        using var hash = IncrementalHash.CreateHash(sandbox.HashAt(given, 0));
        Append(sandbox, hash, sandbox.BytesAt(given, 1));
        return sandbox.NewBytes(hash.GetHashAndReset());
    }

    /// <summary>Takes the key and the data.</summary>
    public static JsValue Hmac(Sandbox sandbox, JsValue[] given)
    {
        using var hmac = IncrementalHash.CreateHMAC(sandbox.HashAt(given, 0), sandbox.BytesAt(given, 1));
        Append(sandbox, hmac, sandbox.BytesAt(given, 2));
        return sandbox.NewBytes(hmac.GetHashAndReset());
    }

    /// <summary>Takes the secret, the salt, the info and the length.</summary>
    public static JsValue Hkdf(Sandbox sandbox, JsValue[] given)
    {
        var info = sandbox.BytesAt(given, 3);
        if (info.Length > MaxInfoLength) throw sandbox.OutOfRange($"The info of HKDF may have at most {MaxInfoLength} bytes.");
        var result = sandbox.NewZeros(sandbox.IntegerAt(given, 4, most: 255 * LongestHash), out var key);
        if (!key.IsEmpty) HKDF.DeriveKey(sandbox.HashAt(given, 0), sandbox.BytesAt(given, 1), key, sandbox.BytesAt(given, 2), info);
        return result;
    }

    /// <summary>Takes the password, the salt, the rounds and the length.</summary>
    public static JsValue Pbkdf2(Sandbox sandbox, JsValue[] given)
    {
        using var hmac = IncrementalHash.CreateHMAC(sandbox.HashAt(given, 0), sandbox.BytesAt(given, 1));
        var result = sandbox.NewZeros(sandbox.IntegerAt(given, 4), out var key);
        using var pin = new Pin(sandbox, result);
        Stretch(sandbox, hmac, sandbox.BytesAt(given, 2), sandbox.IntegerAt(given, 3, least: 1), key);
        return result;
    }

    /// <summary>PBKDF2 into a key of zeros. The framework's own loop over the HMAC cannot be interrupted.</summary>
    public static void Stretch(Sandbox sandbox, IncrementalHash hmac, ReadOnlySpan<byte> salt, int rounds, Span<byte> key)
    {
        Span<byte> latest = stackalloc byte[hmac.HashLengthInBytes];
        for (var number = 1; !key.IsEmpty; number++)
        {
            var block = key[..Math.Min(latest.Length, key.Length)];
            Append(sandbox, hmac, salt);
            BinaryPrimitives.WriteInt32BigEndian(latest, number);
            for (var round = 0; round < rounds; round++)
            {
                sandbox.Poll();
                hmac.AppendData(round == 0 ? latest[..sizeof(int)] : latest);
                hmac.GetHashAndReset(latest);
                AesNatives.Xor(block, latest);
            }

            key = key[block.Length..];
        }
    }

    private static void Append(Sandbox sandbox, IncrementalHash hash, ReadOnlySpan<byte> bytes)
    {
        for (; !bytes.IsEmpty; bytes = bytes[Math.Min(Stride, bytes.Length)..])
        {
            sandbox.Poll();
            hash.AppendData(bytes[..Math.Min(Stride, bytes.Length)]);
        }
    }
}
