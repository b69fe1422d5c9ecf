namespace Jailed.Globals;

/// <summary>
/// The web's and Node's APIs that are written in JavaScript, in Globals/Scripts. All their members have one verdict: they are
/// rewritten and limited like a script's own code, and reach .NET only through the natives, which guard themselves.
/// </summary>
internal static class PlatformNames
{
    public const string ModulePrefix = "node:";

    /// <summary>Each global, and the script that exports it under that name.</summary>
    public static readonly Dictionary<string, string> Globals = new()
    {
        ["AbortController"] = "web/abort",
        ["AbortSignal"] = "web/abort",
        ["Blob"] = "web/blob",
        ["Buffer"] = "shared/buffer",
        ["CompressionStream"] = "web/compression-streams",
        ["Crypto"] = "web/crypto",
        ["CryptoKey"] = "web/crypto-key",
        ["CustomEvent"] = "web/events",
        ["DOMException"] = "web/dom-exception",
        ["DecompressionStream"] = "web/compression-streams",
        ["Event"] = "web/events",
        ["EventTarget"] = "web/events",
        ["File"] = "web/blob",
        ["FormData"] = "web/form-data",
        ["Headers"] = "web/headers",
        ["ReadableStream"] = "web/readable-stream",
        ["Request"] = "web/request",
        ["Response"] = "web/response",
        ["SubtleCrypto"] = "web/subtle",
        ["TextDecoderStream"] = "web/text-streams",
        ["TextEncoderStream"] = "web/text-streams",
        ["TransformStream"] = "web/transform-stream",
        ["URL"] = "web/url",
        ["URLSearchParams"] = "web/url-search-params",
        ["WritableStream"] = "web/writable-stream",
        ["crypto"] = "web/crypto",
        ["fetch"] = "web/fetch",
        ["performance"] = "web/performance",
    };

    /// <summary>The names by which a host permits Node's modules.</summary>
    public static readonly string[] Modules =
    [
        "node:assert", "node:buffer", "node:crypto", "node:events", "node:http", "node:https", "node:path", "node:querystring",
        "node:timers", "node:timers/promises", "node:url", "node:util", "node:zlib",
    ];

    /// <summary>Modules that are a member of another, and are permitted with it.</summary>
    public static readonly string[] Parts = ["node:assert/strict", "node:path/posix", "node:path/win32", "node:util/types"];

    /// <summary>The globals that only modules see, and the script whose exports each is.</summary>
    public static readonly Dictionary<string, string> OfModules = new() { ["navigator"] = "web/navigator", ["process"] = "node/process" };

    /// <summary>The name that permits a module, given without its prefix. Null if there is no such module.</summary>
    public static string? PermitOf(string module) => (ModulePrefix + module) switch
    {
        var name when Parts.Contains(name) => name[..name.IndexOf('/')],
        var name => Modules.Contains(name) ? name : null,
    };

    public static string ScriptOf(string module) => "node/" + module.Replace('/', '-');
}
