using System.Globalization;
using System.Text.Json;
using Microsoft.Extensions.Logging;

namespace Jailed;

/// <summary>What a function may use, and the limits on each call. Checked once, when the function is compiled.</summary>
public sealed record JailOptions
{
    private static readonly Settings Defaults = Settings.Default;

    /// <summary>Wall time of a whole call: waits, host calls and result conversion included. 60 seconds by default.</summary>
    public TimeSpan Timeout { get; init; } = Defaults.Timeout;

    /// <summary>CPU time in one stretch between real waits. Microtasks do not end a stretch. 100 ms by default.</summary>
    public TimeSpan SyncTimeout { get; init; } = Defaults.SyncTimeout;

    /// <summary>The bytes that a call may hold. Garbage and the host's own data do not count. 128 MiB by default.</summary>
    public long MemoryLimit { get; init; } = Defaults.MemoryLimit;

    /// <summary>The loop turns and function calls that a call may make. The same input stops at the same step anywhere.</summary>
    public long? MaxSteps { get; init; }

    /// <summary>How deeply the script's functions may nest. Without it, runaway recursion is a <c>RangeError</c>.</summary>
    public int? MaxCallDepth { get; init; }

    /// <summary>
    /// Whether functions and loops that run often are compiled to machine code in the background, which is the default.
    /// It changes only their speed. Where .NET cannot generate code, everything is interpreted.
    /// </summary>
    public bool CompileHotCode { get; init; } = Defaults.CompileHotCode;

    /// <summary>Whether writing to an argument is a <c>TypeError</c>, which is the default.</summary>
    public bool ReadOnlyArguments { get; init; } = Defaults.ReadOnlyArguments;

    /// <summary>Whether writing into a global is a <c>TypeError</c>, which is the default.</summary>
    public bool ReadOnlyGlobals { get; init; } = Defaults.ReadOnlyGlobals;

    /// <summary>Whether the lists and dictionaries of a result are read-only, which is the default.</summary>
    public bool ReadOnlyResult { get; init; } = Defaults.ReadOnlyResult;

    /// <summary>
    /// Shows the host's objects as its JSON API does, and converts results and arguments likewise. Compiling makes the
    /// options read-only, as serializing does. By default, public members show in camelCase and no converter is used.
    /// </summary>
    public JsonSerializerOptions? SerializerOptions { get; init; }

    /// <summary>The name shown in diagnostics and stack traces.</summary>
    public string FileName { get; init; } = Defaults.FileName;

    /// <summary>Whether the source is a function, which is the default, a bare body or an expression.</summary>
    public JailSourceForm Form { get; init; } = Defaults.Form;

    /// <summary>The language features that a function may use. All by default.</summary>
    public JailSyntax Syntax { get; init; } = Defaults.Syntax;

    /// <summary>The built-ins that a function may use.</summary>
    public JailBuiltIns BuiltIns { get; init; } = JailBuiltIns.Default;

    /// <summary>The files, hosts and programs that a function may reach. None by default.</summary>
    public JailPermissions Permissions { get; init; } = JailPermissions.None;

    /// <summary>The host's own CommonJS modules: the source for each name that a function may require.</summary>
    public IReadOnlyDictionary<string, string>? Modules { get; init; }

    /// <summary>The npm packages that a function may require.</summary>
    public JailBundle? Bundle { get; init; }

    /// <summary>Runs each call in one of these worker processes. None by default.</summary>
    public JailWorkerPool? Workers { get; init; }

    /// <summary>The characters that a source may have. 1,048,576 by default.</summary>
    public int MaxSourceLength { get; init; } = Defaults.MaxSourceLength;

    /// <summary>How deeply the source may nest. The default, 224, is also the most.</summary>
    public int MaxNestingDepth { get; init; } = Defaults.MaxNestingDepth;

    /// <summary>The bytes that the copy of a result may take. 32 MiB by default.</summary>
    public long MaxResultSize { get; init; } = Defaults.MaxResultSize;

    /// <summary>The characters of log text kept for a call. The rest is dropped, and the last line says so. 262,144 by default.</summary>
    public int MaxLogLength { get; init; } = Defaults.MaxLogLength;

    /// <summary>The timers that a call may have pending at once. 10,000 by default.</summary>
    public int MaxTimers { get; init; } = Defaults.MaxTimers;

    /// <summary>The host tasks that a call may be waiting for at once. 10,000 by default.</summary>
    public int MaxPendingHostCalls { get; init; } = Defaults.MaxPendingHostCalls;

    /// <summary>Receives each line that the script logs, as data.</summary>
    public ILogger? Logger { get; init; }

    /// <summary>The clock behind <c>Date</c> and <c>setTimeout</c>. Limits always use the real clock.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>Makes <c>Math.random</c> give the same numbers in every call.</summary>
    public int? RandomSeed { get; init; }

    /// <summary>The script's local time zone. UTC by default.</summary>
    public TimeZoneInfo TimeZone { get; init; } = Defaults.TimeZone;

    /// <summary>The script's default locale. Invariant by default.</summary>
    public CultureInfo Culture { get; init; } = Defaults.Culture;

    internal HostServices ToServices() => new(Permissions, Logger, TimeProvider, SerializerOptions);

    internal Settings ToSettings() => new()
    {
        Timeout = Timeout,
        SyncTimeout = SyncTimeout,
        MemoryLimit = MemoryLimit,
        MaxSteps = MaxSteps,
        MaxCallDepth = MaxCallDepth,
        CompileHotCode = CompileHotCode,
        MaxSourceLength = MaxSourceLength,
        MaxNestingDepth = MaxNestingDepth,
        MaxResultSize = MaxResultSize,
        MaxLogLength = MaxLogLength,
        MaxTimers = MaxTimers,
        MaxPendingHostCalls = MaxPendingHostCalls,
        ReadOnlyArguments = ReadOnlyArguments,
        ReadOnlyGlobals = ReadOnlyGlobals,
        ReadOnlyResult = ReadOnlyResult,
        FileName = FileName,
        Form = Form,
        Syntax = Syntax,
        BuiltIns = BuiltIns.Restrictions,
        Modules = Modules,
        Bundle = Bundle,
        RandomSeed = RandomSeed,
        TimeZone = TimeZone,
        Culture = Culture,
    };
}
