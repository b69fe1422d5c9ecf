namespace Jailed.Globals;

/// <summary>What a platform script gets from <c>require('native/…')</c>.</summary>
internal static class NativeModules
{
    public static NativeModule Create(Sandbox sandbox, CapabilityGate gate, string name) => name switch
    {
        "native/bytes" => ByteNatives.Create(sandbox),
        "native/caller" => CallerNatives.Create(sandbox),
        "native/classes" => ClassNatives.Create(sandbox),
        "native/crypto" => CryptoNatives.Create(sandbox),
        "native/fetch" => FetchNatives.Create(sandbox, gate),
        "native/log" => LogNatives.Create(sandbox),
        "native/url" => UrlNatives.Create(sandbox),
        "native/values" => ValueNatives.Create(sandbox),
        "native/zlib" => ZlibNatives.Create(sandbox),
        _ => throw new ArgumentException($"There is no module {name}.", nameof(name)),
    };
}
