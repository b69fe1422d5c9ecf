using System.Numerics;
using System.Security.Cryptography;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>
/// What is done with RSA and EC keys. Each takes a key's bytes and format first. A signature's scheme is pkcs1 or pss for RSA,
/// and der or ieee-p1363 for EC.
/// </summary>
internal static class PublicKeyNatives
{
    /// <summary>Takes the hash's name, the scheme and the digest.</summary>
    public static JsValue Sign(Sandbox sandbox, JsValue[] given)
    {
        using var key = sandbox.KeyAt(given, 0);
        var (hash, scheme, digest) = (sandbox.HashAt(given, 2), sandbox.TextAt(given, 3), sandbox.DerAt(given, 4));
        var signature = key is RSA rsa ? rsa.SignHash(digest, hash, Padding(scheme)) : ((ECDsa)key).SignHash(digest, Layout(scheme));
        return sandbox.NewBytes(signature);
    }

    /// <summary>Takes the same, and then the signature.</summary>
    public static JsValue Verify(Sandbox sandbox, JsValue[] given)
    {
        using var key = sandbox.KeyAt(given, 0);
        var (hash, scheme, digest) = (sandbox.HashAt(given, 2), sandbox.TextAt(given, 3), sandbox.DerAt(given, 4));
        var signature = sandbox.BytesAt(given, 5);
        if (signature.Length > KeyReader.MaxRsaBits / 8) return false;
        return key is RSA rsa
            ? rsa.VerifyHash(digest, signature, hash, Padding(scheme))
            : ((ECDsa)key).VerifyHash(digest, signature, Layout(scheme));
    }

    /// <summary>
    /// Takes the hash's name and a PSS signature, and gives the length of its salt, or -1. The framework can verify only one length,
    /// and this tells a signature that it cannot judge from a false one. It never accepts any.
    /// </summary>
    public static JsValue PssSaltLength(Sandbox sandbox, JsValue[] given)
    {
        using var key = sandbox.KeyAt(given, 0);
        using var hash = IncrementalHash.CreateHash(sandbox.HashAt(given, 2));
        var numbers = AsRsa(key).ExportParameters(false);
        var modulus = Number(numbers.Modulus);
        if (sandbox.BytesAt(given, 3).Length != numbers.Modulus!.Length) return -1;
        var opened = BigInteger.ModPow(Number(sandbox.BytesAt(given, 3)), Number(numbers.Exponent), modulus);
        var bits = (int)modulus.GetBitLength() - 1;
        var encoded = new byte[(bits + 7) / 8];
        if (opened.GetBitLength() > bits || opened % 256 != 0xBC || encoded.Length < hash.HashLengthInBytes + 2) return -1;
        opened.ToByteArray(isUnsigned: true, isBigEndian: true).CopyTo(encoded, encoded.Length - opened.GetByteCount(isUnsigned: true));

        var padded = encoded.AsSpan(..^(hash.HashLengthInBytes + 1));
        for (var at = 0; at < padded.Length; at += hash.HashLengthInBytes)
        {
            hash.AppendData([.. encoded.AsSpan(padded.Length..^1), 0, 0, 0, (byte)(at / hash.HashLengthInBytes)]);
            AesNatives.Xor(padded[at..Math.Min(at + hash.HashLengthInBytes, padded.Length)], hash.GetHashAndReset());
        }

        padded[0] &= (byte)(0xFF >> (encoded.Length * 8 - bits));
        return padded.TrimStart((byte)0) is [1, .. var salt] ? salt.Length : -1;
    }

    /// <summary>Takes the data, and the name of OAEP's hash or none for PKCS #1.</summary>
    public static JsValue Encrypt(Sandbox sandbox, JsValue[] given)
    {
        using var key = sandbox.KeyAt(given, 0);
        var isOaep = given is [_, _, _, not JsUndefined, ..];
        var padding = isOaep ? RSAEncryptionPadding.CreateOaep(sandbox.HashAt(given, 3)) : RSAEncryptionPadding.Pkcs1;
        return sandbox.NewBytes(AsRsa(key).Encrypt(sandbox.BytesAt(given, 2), padding));
    }

    /// <summary>Takes the data and the name of OAEP's hash.</summary>
    public static JsValue Decrypt(Sandbox sandbox, JsValue[] given)
    {
        using var key = sandbox.KeyAt(given, 0);
        return sandbox.NewBytes(AsRsa(key).Decrypt(sandbox.BytesAt(given, 2), RSAEncryptionPadding.CreateOaep(sandbox.HashAt(given, 3))));
    }

    /// <summary>Takes the other side's key, and gives the secret of ECDH.</summary>
    public static JsValue Agree(Sandbox sandbox, JsValue[] given)
    {
        using var own = ForAgreement(sandbox, given, 0, isPrivate: true);
        using var other = ForAgreement(sandbox, given, 2, isPrivate: false);
        using var point = other.PublicKey;
        return sandbox.NewBytes(own.DeriveRawSecretAgreement(point));
    }

    private static ECDiffieHellman ForAgreement(Sandbox sandbox, JsValue[] given, int index, bool isPrivate)
    {
        using var key = sandbox.KeyAt(given, index);
        return ECDiffieHellman.Create((key as ECDsa ?? throw new CryptographicException()).ExportParameters(isPrivate));
    }

    private static RSA AsRsa(AsymmetricAlgorithm key) => key as RSA ?? throw new CryptographicException();

    private static BigInteger Number(ReadOnlySpan<byte> bytes) => new(bytes, isUnsigned: true, isBigEndian: true);

    private static RSASignaturePadding Padding(string scheme) => scheme == "pss" ? RSASignaturePadding.Pss : RSASignaturePadding.Pkcs1;

    private static DSASignatureFormat Layout(string scheme) =>
        scheme == "der" ? DSASignatureFormat.Rfc3279DerSequence : DSASignatureFormat.IeeeP1363FixedFieldConcatenation;
}
