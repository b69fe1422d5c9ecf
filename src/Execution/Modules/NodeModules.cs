using Jailed.Globals;

namespace Jailed.Execution;

/// <summary>What becomes of each module that Node has built in.</summary>
internal static class NodeModules
{
    private const string Prefix = PlatformNames.ModulePrefix;
    private const string Process = "process";

    /// <summary>Those that need no prefix. One that is not the platform's is absent.</summary>
    public static readonly HashSet<string> Known =
    [
        "assert", "async_hooks", "buffer", "console", "constants", "crypto", "dgram", "diagnostics_channel", "dns", "domain",
        "events", "http", "http2", "https", "module", "net", "os", "path", "perf_hooks", "process", "punycode", "querystring",
        "readline", "repl", "stream", "string_decoder", "sys", "timers", "tls", "trace_events", "tty", "url", "util", "v8",
        "vm", "zlib",
    ];

    /// <summary>The modules that a bundle leaves to the core, and that take no permission to load.</summary>
    public static string[] ForPackages => [.. PlatformNames.Modules.Concat(PlatformNames.Parts).Select(WithoutPrefix), Process];

    public static string WithoutPrefix(string specifier) =>
        specifier.StartsWith(Prefix, StringComparison.Ordinal) ? specifier[Prefix.Length..] : specifier;

    public static bool IsPermitted(string specifier, Settings settings) =>
        (WithoutPrefix(specifier) is not Process and var module ? PlatformNames.PermitOf(module) : Process) is { } name
        && !settings.BuiltIns.LeavesOut(name);

    public static NodeModule Classify(string specifier)
    {
        var hasPrefix = specifier.StartsWith(Prefix, StringComparison.Ordinal);
        return WithoutPrefix(specifier) switch
        {
            "fs" => NodeModule.Files,
            "fs/promises" => NodeModule.FilePromises,
            "child_process" => NodeModule.Programs,
            Process => NodeModule.Process,
            var name when PlatformNames.PermitOf(name) is not null => NodeModule.Platform,
            "worker_threads" or "cluster" or "inspector" or "inspector/promises" or "wasi" => NodeModule.Refused,
            var name when hasPrefix || Known.Contains(name.Split('/', 2)[0]) => NodeModule.Absent,
            var name when IsNamedLikeAddon(name) => NodeModule.Addon,
            _ => NodeModule.None,
        };
    }

    /// <summary>Only the bundler can tell whether <c>name/tree.node</c> is an addon or means tree.node.js.</summary>
    public static bool MayBePackage(string specifier) => Classify(specifier) switch
    {
        NodeModule.None => true,
        NodeModule.Addon => specifier[0] is not ('.' or '/') && !specifier.AsSpan().ContainsAny(':', '\\'),
        _ => false,
    };

    public static string WhyAbsent(string specifier) => Classify(specifier) == NodeModule.Platform
        ? $"The module {specifier.Quoted()} is not available: the host has not permitted it."
        : $"{specifier.Quoted()} is built into Node and does not exist here. Of Node's modules there are only "
            + $"{string.Join(", ", PlatformNames.Modules.Select(WithoutPrefix))}, fs, fs/promises and child_process.";

    /// <summary>It starts as Node's message does, since some packages look for those words.</summary>
    /// <param name="specifier">What was required as a module ran.</param>
    /// <param name="asker">Who did so, as the subject of a sentence.</param>
    public static string WhyNotFound(string specifier, string? asker)
    {
        var reason = Classify(specifier) switch
        {
            NodeModule.None => "it is not installed",
            NodeModule.Absent => "it is built into Node and does not exist here",
            _ => "the host has not permitted it",
        };
        return $"Cannot find module {specifier.Quoted()}. {asker ?? "A module"} needs it, but {reason}.";
    }

    public static string WhyRefused(string specifier) =>
        $"{specifier.Quoted()} is never allowed: no option grants native addons, threads, clusters, the inspector or WASI.";

    private static bool IsNamedLikeAddon(string name) =>
        name.EndsWith(".node", StringComparison.OrdinalIgnoreCase) && name.AsSpan().ContainsAny('/', '\\');
}

internal enum NodeModule
{
    /// <summary>Not one of Node's.</summary>
    None,
    Files,
    FilePromises,
    Programs,

    /// <summary>One of the platform's scripts, which the host may leave out.</summary>
    Platform,

    /// <summary>The same, but only for packages and the host's modules.</summary>
    Process,

    /// <summary>Would leave the sandbox, so asking for it stops the call.</summary>
    Refused,

    /// <summary>Named like a native addon, and refused unless a bundle has it.</summary>
    Addon,
    Absent,
}
