using System.Formats.Asn1;
using System.Security.Cryptography;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>
/// The framework's cryptography. Each function opens what it needs and closes it again, so keys and unfinished work are bytes
/// that the script holds.
/// </summary>
internal static class CryptoNatives
{
    private static readonly FirstUse Loading = new();

    public static NativeModule Create(Sandbox sandbox)
    {
        if (!Loading.Run(sandbox, Load)) throw sandbox.NotSupported("Cryptography on a system without OpenSSL");

        // The search for primes takes a random time of about the default SyncTimeout, so a call would fail by chance.
        var firstRsaKey = new FirstUse();
        var module = new NativeModule(sandbox);
        Add("fillRandom", HashNatives.FillRandom);
        Add("equal", (_, given) => CryptographicOperations.FixedTimeEquals(sandbox.BytesAt(given, 0), sandbox.BytesAt(given, 1)));
        Add("hasSha3", (_, _) => SHA3_256.IsSupported);
        Add("hash", HashNatives.Hash);
        Add("hmac", HashNatives.Hmac);
        Add("pbkdf2", HashNatives.Pbkdf2);
        Add("hkdf", HashNatives.Hkdf);
        Add("aesBlocks", AesNatives.Blocks);
        Add("aesCounter", AesNatives.Counter);
        Add("gcmStart", AesNatives.GcmStart);
        Add("gcmTag", AesNatives.GcmTag);
        Add("readKey", KeyNatives.Read);
        Add("writeKey", KeyNatives.Write);
        Add("keyNumbers", KeyNatives.Numbers);
        Add("rsaKey", KeyNatives.RsaFromNumbers);
        Add("ecKey", KeyNatives.EcFromNumbers);
        Add("generateRsa", (_, given) => firstRsaKey.Run(sandbox, () => KeyNatives.GenerateRsa(sandbox, given)));
        Add("generateEc", KeyNatives.GenerateEc);
        Add("lockKey", LockedKeys.Lock);
        Add("unlockKey", LockedKeys.Unlock);
        Add("sign", PublicKeyNatives.Sign);
        Add("verify", PublicKeyNatives.Verify);
        Add("pssSaltLength", PublicKeyNatives.PssSaltLength);
        Add("rsaEncrypt", PublicKeyNatives.Encrypt);
        Add("rsaDecrypt", PublicKeyNatives.Decrypt);
        Add("agree", PublicKeyNatives.Agree);
        return module;

        void Add(string name, Func<Sandbox, JsValue[], JsValue> body) => module.Add(name, given => Run(sandbox, body, given));
    }

    private static bool Load() => OpenSsl.TryLoad() && SHA256.HashData(RandomNumberGenerator.GetBytes(1)).Length > 0;

    private static JsValue Run(Sandbox sandbox, Func<Sandbox, JsValue[], JsValue> body, JsValue[] given)
    {
        sandbox.Poll();
        try
        {
            return body(sandbox, given);
        }
        catch (Exception error) when (error is CryptographicException or AsnContentException or ArgumentException)
        {
            throw sandbox.Failed("ERR_CRYPTO_OPERATION_FAILED", "The key or the data is not valid for this operation.");
        }
        catch (PlatformNotSupportedException)
        {
            throw sandbox.NotSupported("An algorithm that this system lacks");
        }
    }
}
