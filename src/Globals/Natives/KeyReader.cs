using System.Formats.Asn1;
using System.Security.Cryptography;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>
/// Opens RSA and EC keys from DER. Work with a key cannot be interrupted, so its numbers and its curve are checked before the
/// framework sees it, each time.
/// </summary>
internal static class KeyReader
{
    /// <summary>Enough for a certificate with many names.</summary>
    public const int MaxLength = 1 << 16;
    public const int MaxRsaBits = 8192;
    public const int MaxPrivateRsaBits = 4096;
    private const int MaxExponentBits = 64;
    private const string RsaId = "1.2.840.113549.1.1.1";
    private const string EcId = "1.2.840.10045.2.1";
    private static readonly Asn1Tag FirstOptional = new(TagClass.ContextSpecific, 0, isConstructed: true);

    /// <summary>By their names in a JWK.</summary>
    private static readonly Dictionary<string, string> CurveIds = new()
    {
        ["P-256"] = "1.2.840.10045.3.1.7",
        ["P-384"] = "1.3.132.0.34",
        ["P-521"] = "1.3.132.0.35",
        ["secp256k1"] = "1.3.132.0.10",
    };

    public static ECCurve CurveAt(this Sandbox sandbox, JsValue[] given, int index) =>
        CurveIds.TryGetValue(sandbox.TextAt(given, index), out var id) ? ECCurve.CreateFromValue(id) : throw OtherCurve(sandbox);

    public static string CurveName(ECCurve curve) => CurveIds.First(entry => entry.Value == curve.Oid.Value).Key;

    /// <summary>Takes two arguments: the bytes, and the name of their format.</summary>
    public static AsymmetricAlgorithm KeyAt(this Sandbox sandbox, JsValue[] given, int index) =>
        Open(sandbox, sandbox.DerAt(given, index), sandbox.TextAt(given, index + 1));

    public static byte[] DerAt(this Sandbox sandbox, JsValue[] given, int index) =>
        sandbox.BytesAt(given, index) is { Length: <= MaxLength } bytes
            ? bytes.ToArray()
            : throw sandbox.OutOfRange($"A key or a certificate may have at most {MaxLength} bytes.");

    public static bool IsPrivate(string format) => format is "pkcs8" or "pkcs1-private" or "sec1";

    public static AsnReader Fields(ReadOnlyMemory<byte> der) => new AsnReader(der, AsnEncodingRules.BER).ReadSequence();

    public static AsymmetricAlgorithm Open(Sandbox sandbox, byte[] der, string format)
    {
        if (format == "certificate") return Open(sandbox, KeyOfCertificate(der), "spki");
        AsymmetricAlgorithm key = CheckIsRsa(sandbox, der, format) ? RSA.Create() : ECDsa.Create();
        try
        {
            if (format == "spki") key.ImportSubjectPublicKeyInfo(der, out _);
            else if (format == "pkcs8") key.ImportPkcs8PrivateKey(der, out _);
            else if (format == "sec1") ((ECDsa)key).ImportECPrivateKey(der, out _);
            else if (format == "pkcs1-public") ((RSA)key).ImportRSAPublicKey(der, out _);
            else ((RSA)key).ImportRSAPrivateKey(der, out _);
            return key;
        }
        catch
        {
            key.Dispose();
            throw;
        }
    }

    private static bool CheckIsRsa(Sandbox sandbox, byte[] der, string format)
    {
        var fields = Fields(der);
        if (IsPrivate(format)) fields.ReadIntegerBytes();
        switch (format)
        {
            case "pkcs1-public" or "pkcs1-private":
                CheckNumbers(sandbox, fields, IsPrivate(format) ? MaxPrivateRsaBits : MaxRsaBits);
                return true;
            case "sec1":
                fields.ReadOctetString();
                CheckCurve(sandbox, fields.ReadSequence(FirstOptional));
                return false;
            case "spki" or "pkcs8":
                var algorithm = fields.ReadSequence();
                var id = algorithm.ReadObjectIdentifier();
                if (id == RsaId && format == "spki") return CheckIsRsa(sandbox, fields.ReadBitString(out _), "pkcs1-public");
                if (id == RsaId) return CheckIsRsa(sandbox, fields.ReadOctetString(), "pkcs1-private");
                if (id != EcId) throw sandbox.NotSupported("A key that is neither plain RSA nor EC, such as one for Ed25519,");
                CheckCurve(sandbox, algorithm);
                if (format == "spki" && fields.ReadBitString(out _) is [2 or 3, ..]) throw sandbox.NotSupported("A compressed point");
                return false;
            default:
                throw sandbox.NotSupported("This format of a key");
        }
    }

    private static void CheckNumbers(Sandbox sandbox, AsnReader numbers, int mostBits)
    {
        for (var index = 0; numbers.HasData; index++)
        {
            var number = numbers.ReadInteger();
            if (number.Sign <= 0) throw new CryptographicException();
            if (number.GetBitLength() <= (index == 1 ? MaxExponentBits : mostBits)) continue;
            throw sandbox.OutOfRange($"This kind of RSA key may have at most {mostBits} bits, and its public exponent {MaxExponentBits}.");
        }
    }

    private static void CheckCurve(Sandbox sandbox, AsnReader parameters)
    {
        var isNamed = parameters.PeekTag() == Asn1Tag.ObjectIdentifier;
        if (!isNamed || !CurveIds.ContainsValue(parameters.ReadObjectIdentifier())) throw OtherCurve(sandbox);
    }

    private static Exception OtherCurve(Sandbox sandbox) => sandbox.NotSupported("A curve other than P-256, P-384, P-521 and secp256k1");

    private static byte[] KeyOfCertificate(byte[] der)
    {
        var fields = Fields(der).ReadSequence();
        if (fields.PeekTag() == FirstOptional) fields.ReadEncodedValue();

        // The serial number, the signature's algorithm, the issuer, the dates and the subject.
        for (var skipped = 0; skipped < 5; skipped++) fields.ReadEncodedValue();
        return fields.ReadEncodedValue().ToArray();
    }
}
