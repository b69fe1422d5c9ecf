using Jailed.Globals;
using Jailed.Rewriter;

namespace Jailed.Declarations;

/// <summary>
/// The built-ins that TypeScript knows only from its browser library, which would also offer much that a script may not use.
/// </summary>
internal static class BuiltInDeclarations
{
    // What TypeScript's library for the language declares, and a script is refused.
    private static readonly string[] Refused =
    [
        "eval", "Function", "globalThis", "Proxy", "WeakRef", "FinalizationRegistry", "SharedArrayBuffer", "Atomics", "escape", "unescape",
        "Temporal", "DisposableStack", "AsyncDisposableStack", "SuppressedError",
    ];

    public static bool IsInStandardLibrary(string name) =>
        Refused.Contains(name) || (GlobalNames.Permitted.Contains(name) && !GlobalNames.Added.Contains(name));

    /// <summary>Those that the options allow, unless a global of the host's has taken the name.</summary>
    public static IEnumerable<string> For(BuiltInRestrictions builtIns, bool mayFetch, IReadOnlyList<string> globalNames)
    {
        var names = GlobalNames.Added.Where(name => builtIns.Permits(name) && (name != "fetch" || mayFetch));
        return names.Append(GlobalChecker.Require).Except(globalNames).Select(name => $"declare const {name}: {TypeOf(name, builtIns)};");
    }

    private static string TypeOf(string name, BuiltInRestrictions builtIns) => name switch
    {
        "console" => TypeText.Block(ScriptConsole.Methods
            .Where(method => builtIns.Keeps(name, method.Name))
            .Select(method => $"{method.Name}(...values: unknown[]): void;")),
        "setTimeout" => "(callback: (...args: any[]) => unknown, delay?: number, ...args: unknown[]) => number",
        "clearTimeout" => "(id?: number) => void",
        "queueMicrotask" => "(callback: () => unknown) => void",

        // Not the argument's type: the copy of a read-only view is writable.
        "structuredClone" => "(value: unknown) => any",
        "atob" or "btoa" => "(text: string) => string",
        "TextEncoder" => "new () => " + TypeText.Block([
            "readonly encoding: string;",
            "encode(text?: string): Uint8Array;",
            "encodeInto(text: string, target: Uint8Array): { read: number; written: number };"]),
        "TextDecoder" => "new (label?: string, options?: { fatal?: boolean; ignoreBOM?: boolean }) => " + TypeText.Block([
            "readonly encoding: string;",
            "readonly fatal: boolean;",
            "readonly ignoreBOM: boolean;",
            "decode(bytes?: ArrayBuffer | ArrayBufferView, options?: { stream?: boolean }): string;"]),
        "fetch" => "(url: string, init?: object) => Promise<any>",
        GlobalChecker.Require => "(name: string) => any",
        _ => "any",
    };
}
