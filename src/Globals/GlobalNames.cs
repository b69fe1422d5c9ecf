namespace Jailed.Globals;

/// <summary>The global names: those that a script may have, and the reason for each well-known one that it may not.</summary>
internal static class GlobalNames
{
    public static readonly string[] Errors =
        ["Error", "AggregateError", "EvalError", "RangeError", "ReferenceError", "SyntaxError", "TypeError", "URIError"];

    public static readonly string[] TypedArrays =
    [
        "Int8Array", "Uint8Array", "Uint8ClampedArray", "Int16Array", "Uint16Array", "Int32Array", "Uint32Array",
        "Float16Array", "Float32Array", "Float64Array", "BigInt64Array", "BigUint64Array",
    ];

    /// <summary>Constructors that a script can reach from a value, without naming them.</summary>
    public static readonly string[] Implied =
    [
        "Object", "Array", "String", "Number", "Boolean", "Symbol", "BigInt", "Date", "RegExp", "Promise", "Iterator",
        "ArrayBuffer", "Uint8Array", .. Errors,
    ];

    /// <summary>Ours, not Jint's. <c>fetch</c> works only with a permission.</summary>
    public static readonly string[] Added =
    [
        "console", "setTimeout", "clearTimeout", "setInterval", "clearInterval", "setImmediate", "clearImmediate", "queueMicrotask",
        "structuredClone", "atob", "btoa", "TextEncoder", "TextDecoder", "globalThis", .. PlatformNames.Globals.Keys,
    ];

    /// <summary>What other hosts have, and code tests for with <c>typeof</c> before it uses it.</summary>
    private static readonly HashSet<string> Elsewhere =
    [
        "window", "document", "navigator", "location", "self", "global", "process", "module", "exports", "define", "Deno", "Bun",
        "EdgeRuntime", "importScripts", "localStorage", "sessionStorage", "XMLHttpRequest", "WebSocket", "WebAssembly", "Worker",
        "MessageChannel", "HTMLElement", "DOMParser", "FileReader", "requestAnimationFrame", "__dirname", "__filename",
        "Proxy", "WeakRef", "FinalizationRegistry", "SharedArrayBuffer", "Atomics", "Temporal",
    ];

    public static readonly HashSet<string> Permitted =
    [
        .. Implied, .. TypedArrays, .. Added, "Math", "JSON", "Map", "Set", "WeakMap", "WeakSet", "Reflect", "Intl", "DataView",
        "parseInt", "parseFloat", "isNaN", "isFinite", "encodeURI", "encodeURIComponent", "decodeURI", "decodeURIComponent",
        "escape", "unescape",
    ];

    public static bool Permits(this BuiltInRestrictions restrictions, string name) =>
        Permitted.Contains(name) && !restrictions.LeavesOut(name);

    public static IEnumerable<string> Names(this BuiltInRestrictions restrictions) => Permitted.Where(restrictions.Permits);

    public static bool MayBeProbed(string name) => Elsewhere.Contains(name) || Permitted.Contains(name);

    public static string? RefusalOf(string name) => name switch
    {
        "eval" or "Function" or "ShadowRealm" => "code made from strings would not be checked",
        "window" or "self" or "global" => "this is neither a browser nor Node, and globalThis holds the built-ins",
        "Proxy" => "it would let a script change what every operation means",
        "WeakRef" or "FinalizationRegistry" => "it shows when memory is collected, which depends on other calls",
        "SharedArrayBuffer" or "Atomics" => "shared memory can block a thread and measure time finely",
        "Temporal" or "AsyncIterator" or "DisposableStack" or "AsyncDisposableStack" or "SuppressedError" => "it is not part of ES2025",
        _ => Permitted.Contains(name) ? "the host has not permitted it" : null,
    };
}
