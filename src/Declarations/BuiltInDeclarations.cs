using Jailed.Globals;
using Jailed.Rewriter;

namespace Jailed.Declarations;

/// <summary>
/// The built-ins that TypeScript knows only from its browser library, which would also offer much that a script may not use.
/// </summary>
internal static class BuiltInDeclarations
{
    // What TypeScript's library for the language declares, beyond the permitted built-ins that are Jint's.
    private static readonly string[] AlsoStandard =
    [
        "eval", "Function", "globalThis", "Proxy", "WeakRef", "FinalizationRegistry", "SharedArrayBuffer", "Atomics", "Temporal",
        "DisposableStack", "AsyncDisposableStack", "SuppressedError",
    ];

    public static bool IsInStandardLibrary(string name) =>
        AlsoStandard.Contains(name) || (GlobalNames.Permitted.Contains(name) && !GlobalNames.Added.Contains(name));

    /// <summary>Those that the options allow, unless a global or a module of the host's has taken the name.</summary>
    public static IEnumerable<string> For(
        BuiltInRestrictions builtIns, bool mayFetch, IReadOnlyList<string> globalNames, IEnumerable<string> hostModules)
    {
        var names = GlobalNames.Added.Where(name => builtIns.Permits(name) && (name != "fetch" || mayFetch) && !IsInStandardLibrary(name));
        names = [.. names.Except(globalNames)];
        string[] modules = [.. PlatformNames.Modules.Where(name => !builtIns.LeavesOut(name) && !IsTaken(name, hostModules))];
        var lines = names.SelectMany(name => PlatformNames.Globals.ContainsKey(name)
            ? PlatformDeclarations.Global(name)
            : [$"declare const {name}: {TypeOf(name, builtIns)};"]);
        if (!globalNames.Contains(GlobalChecker.Require)) lines = lines.Append($"declare const require: {RequireType(modules)};");
        var usesPlatform = modules.Length > 0 || names.Any(PlatformNames.Globals.ContainsKey);
        return usesPlatform ? [.. lines, .. modules.SelectMany(PlatformDeclarations.Module), PlatformDeclarations.Types()] : lines;
    }

    private static bool IsTaken(string module, IEnumerable<string> hostModules) =>
        hostModules.Any(name => name == module || PlatformNames.ModulePrefix + name == module);

    private static string RequireType(string[] modules) => modules.Length == 0 ? "(name: string) => any" : TypeText.Block([
        .. modules.Select(name => $"(name: \"{name}\" | \"{name[PlatformNames.ModulePrefix.Length..]}\"): typeof import(\"{name}\");"),
        "(name: string): any;"]);

    private static string TypeOf(string name, BuiltInRestrictions builtIns) => name switch
    {
        "console" => TypeText.Block(ScriptConsole.Methods
            .Where(method => builtIns.Keeps(name, method.Name))
            .Select(method => $"{method.Name}(...values: unknown[]): void;")),
        "setTimeout" or "setInterval" => "(callback: (...args: any[]) => unknown, delay?: number, ...args: unknown[]) => number",
        "setImmediate" => "(callback: (...args: any[]) => unknown, ...args: unknown[]) => number",
        "clearTimeout" or "clearInterval" or "clearImmediate" => "(id?: number) => void",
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
        _ => "any",
    };
}
