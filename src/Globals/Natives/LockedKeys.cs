using System.Formats.Asn1;
using System.Security.Cryptography;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>Private keys in PKCS #8 under a passphrase, with PBKDF2 and AES-CBC.</summary>
internal static class LockedKeys
{
    /// <summary>What Node uses.</summary>
    private const int Rounds = 2048;
    private const string Pbes2Id = "1.2.840.113549.1.5.13";
    private const string Pbkdf2Id = "1.2.840.113549.1.5.12";

    /// <summary>Takes a key, the passphrase and the bytes in the cipher's key.</summary>
    public static JsValue Lock(Sandbox sandbox, JsValue[] given)
    {
        using var key = sandbox.KeyAt(given, 0);
        var cipher = sandbox.IntegerAt(given, 3) switch
        {
            16 => PbeEncryptionAlgorithm.Aes128Cbc,
            24 => PbeEncryptionAlgorithm.Aes192Cbc,
            _ => PbeEncryptionAlgorithm.Aes256Cbc,
        };
        var scheme = new PbeParameters(cipher, HashAlgorithmName.SHA256, Rounds);
        return sandbox.NewBytes(key.ExportEncryptedPkcs8PrivateKey(sandbox.BytesAt(given, 2), scheme));
    }

    /// <summary>
    /// Takes the locked key and the passphrase, and gives plain PKCS #8. The framework would run as many rounds as the key asks
    /// for with no poll, and would then open it unchecked.
    /// </summary>
    public static JsValue Unlock(Sandbox sandbox, JsValue[] given)
    {
        var fields = KeyReader.Fields(sandbox.DerAt(given, 0));
        var scheme = Parameters(sandbox, fields, Pbes2Id);
        var derivation = Parameters(sandbox, scheme, Pbkdf2Id);
        var salt = derivation.ReadOctetString();
        if (!derivation.TryReadInt32(out var rounds)) throw new CryptographicException();
        if (derivation.HasData && derivation.PeekTag() == Asn1Tag.Integer) derivation.ReadEncodedValue();
        var hash = derivation.HasData ? HashOf(sandbox, derivation.ReadSequence().ReadObjectIdentifier()) : HashAlgorithmName.SHA1;
        var cipher = scheme.ReadSequence();
        var secret = new byte[KeySizeOf(sandbox, cipher.ReadObjectIdentifier())];
        using var hmac = IncrementalHash.CreateHMAC(hash, sandbox.BytesAt(given, 1));
        HashNatives.Stretch(sandbox, hmac, salt, rounds, secret);
        using var aes = AesNatives.Open(secret);
        return sandbox.NewBytes(aes.DecryptCbc(fields.ReadOctetString(), cipher.ReadOctetString()));
    }

    private static AsnReader Parameters(Sandbox sandbox, AsnReader fields, string id)
    {
        var algorithm = fields.ReadSequence();
        return algorithm.ReadObjectIdentifier() == id ? algorithm.ReadSequence() : throw OtherScheme(sandbox);
    }

    private static HashAlgorithmName HashOf(Sandbox sandbox, string id) => id switch
    {
        "1.2.840.113549.2.7" => HashAlgorithmName.SHA1,
        "1.2.840.113549.2.9" => HashAlgorithmName.SHA256,
        "1.2.840.113549.2.10" => HashAlgorithmName.SHA384,
        "1.2.840.113549.2.11" => HashAlgorithmName.SHA512,
        _ => throw OtherScheme(sandbox),
    };

    private static int KeySizeOf(Sandbox sandbox, string id) => id switch
    {
        "2.16.840.1.101.3.4.1.2" => 16,
        "2.16.840.1.101.3.4.1.22" => 24,
        "2.16.840.1.101.3.4.1.42" => 32,
        _ => throw OtherScheme(sandbox),
    };

    private static Exception OtherScheme(Sandbox sandbox) => sandbox.NotSupported("A key that is not encrypted with PBKDF2 and AES-CBC");
}
