using System.Diagnostics;
using System.Formats.Asn1;
using System.Numerics;
using System.Security.Cryptography;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Makes and converts RSA and EC keys. A script holds one as its description, which has it as SPKI or PKCS #8.</summary>
internal static class KeyNatives
{
    private const int LeastGeneratedBits = 512;
    private const int MostGeneratedBits = KeyReader.MaxPrivateRsaBits;

    /// <summary>The search for primes cannot be interrupted. Above this size it can take seconds.</summary>
    private const int MostQuickBits = 2048;
    private const int SecondsForSlowKey = 10;
    private const int RsaNumberCount = 8;

    public static JsValue Read(Sandbox sandbox, JsValue[] given)
    {
        using var key = sandbox.KeyAt(given, 0);
        return Describe(sandbox, key, KeyReader.IsPrivate(sandbox.TextAt(given, 1)));
    }

    /// <summary>Gives a key in the format that only its own kind has: PKCS #1 or SEC 1.</summary>
    public static JsValue Write(Sandbox sandbox, JsValue[] given)
    {
        using var key = sandbox.KeyAt(given, 0);
        if (key is not RSA rsa) return sandbox.NewBytes(((ECDsa)key).ExportECPrivateKey());
        return sandbox.NewBytes(KeyReader.IsPrivate(sandbox.TextAt(given, 1)) ? rsa.ExportRSAPrivateKey() : rsa.ExportRSAPublicKey());
    }

    /// <summary>Gives a key's numbers under their names in a JWK.</summary>
    public static JsValue Numbers(Sandbox sandbox, JsValue[] given)
    {
        using var key = sandbox.KeyAt(given, 0);
        var isPrivate = KeyReader.IsPrivate(sandbox.TextAt(given, 1));
        var numbers = sandbox.NewObject(prototype: null);
        var named = key is RSA rsa ? Named(rsa.ExportParameters(isPrivate)) : Named(((ECDsa)key).ExportParameters(isPrivate));
        foreach (var (name, bytes) in named)
        {
            if (bytes is not null) numbers.CreateDataProperty(name, sandbox.NewBytes(key is RSA ? bytes.TrimStart((byte)0) : bytes));
        }

        return numbers;
    }

    /// <summary>Takes the two numbers of a public key or the eight of a private one, in the order of PKCS #1.</summary>
    public static JsValue RsaFromNumbers(Sandbox sandbox, JsValue[] given)
    {
        var isPrivate = given.Length == RsaNumberCount;
        var writer = new AsnWriter(AsnEncodingRules.DER);
        using (writer.PushSequence())
        {
            if (isPrivate) writer.WriteInteger(0);
            for (var index = 0; index < (isPrivate ? RsaNumberCount : 2); index++)
            {
                writer.WriteInteger(new BigInteger(sandbox.DerAt(given, index), isUnsigned: true, isBigEndian: true));
            }
        }

        using var key = KeyReader.Open(sandbox, writer.Encode(), isPrivate ? "pkcs1-private" : "pkcs1-public");
        return Describe(sandbox, key, isPrivate);
    }

    /// <summary>Takes the curve, x, y and d. Either the point or d may be missing.</summary>
    public static JsValue EcFromNumbers(Sandbox sandbox, JsValue[] given)
    {
        var numbers = new ECParameters { Curve = sandbox.CurveAt(given, 0), Q = new() { X = At(1), Y = At(2) }, D = At(3) };
        using var key = ECDsa.Create(numbers);
        return Describe(sandbox, key, isPrivate: numbers.D is not null);

        byte[]? At(int index) => given.At(index) is JsUndefined ? null : sandbox.DerAt(given, index);
    }

    public static JsValue GenerateRsa(Sandbox sandbox, JsValue[] given)
    {
        var bits = sandbox.IntegerAt(given, 0);
        if (bits is < LeastGeneratedBits or > MostGeneratedBits || bits % 64 != 0)
        {
            throw sandbox.OutOfRange($"A new RSA key must have from {LeastGeneratedBits} to {MostGeneratedBits} bits, in steps of 64.");
        }

        sandbox.CheckLimits();
        if (bits > MostQuickBits && sandbox.Budget.EarliestOverrun - Stopwatch.GetTimestamp() < SecondsForSlowKey * Stopwatch.Frequency)
        {
            throw sandbox.OutOfRange(
                $"A new RSA key of over {MostQuickBits} bits needs {SecondsForSlowKey} seconds left of both Timeout and SyncTimeout.");
        }

        using var key = RSA.Create(bits);
        return Describe(sandbox, key, isPrivate: true);
    }

    public static JsValue GenerateEc(Sandbox sandbox, JsValue[] given)
    {
        using var key = ECDsa.Create(sandbox.CurveAt(given, 0));
        return Describe(sandbox, key, isPrivate: true);
    }

    private static (string, byte[]?)[] Named(RSAParameters key) =>
    [
        ("n", key.Modulus), ("e", key.Exponent), ("d", key.D),
        ("p", key.P), ("q", key.Q), ("dp", key.DP), ("dq", key.DQ), ("qi", key.InverseQ),
    ];

    private static (string, byte[]?)[] Named(ECParameters key) => [("x", key.Q.X), ("y", key.Q.Y), ("d", key.D)];

    private static JsObject Describe(Sandbox sandbox, AsymmetricAlgorithm key, bool isPrivate)
    {
        var description = sandbox.NewObject(prototype: null);
        var spki = sandbox.NewBytes(key.ExportSubjectPublicKeyInfo());
        description.CreateDataProperty("type", isPrivate ? "private" : "public");
        description.CreateDataProperty("kind", key is RSA ? "rsa" : "ec");
        description.CreateDataProperty("format", isPrivate ? "pkcs8" : "spki");
        description.CreateDataProperty("bytes", isPrivate ? sandbox.NewBytes(key.ExportPkcs8PrivateKey()) : spki);
        description.CreateDataProperty("spki", spki);
        description.CreateDataProperty("bits", key.KeySize);
        if (key is ECDsa ec) description.CreateDataProperty("curve", KeyReader.CurveName(ec.ExportParameters(false).Curve));
        return description;
    }
}
