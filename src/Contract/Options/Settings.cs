using System.Globalization;

namespace Jailed;

/// <summary>
/// All that decides how a function is compiled and run, in this process or in a worker, which is sent every property.
/// Each has the name and the meaning of one of the public options.
/// </summary>
internal sealed record Settings
{
    /// <summary>Jint refuses 256 levels, and checkpoints need some of them.</summary>
    public const int NestingCeiling = 224;

    public static readonly Settings Default = new();

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(60);
    public TimeSpan SyncTimeout { get; init; } = TimeSpan.FromMilliseconds(100);
    public long MemoryLimit { get; init; } = 128 << 20;
    public long? MaxSteps { get; init; }
    public int? MaxCallDepth { get; init; }
    public int MaxSourceLength { get; init; } = 1 << 20;
    public int MaxNestingDepth { get; init; } = NestingCeiling;
    public long MaxResultSize { get; init; } = 32 << 20;
    public int MaxLogLength { get; init; } = 1 << 18;
    public int MaxTimers { get; init; } = 10_000;
    public int MaxPendingHostCalls { get; init; } = 10_000;
    public bool CompileHotCode { get; init; } = true;

    public bool ReadOnlyArguments { get; init; } = true;
    public bool ReadOnlyGlobals { get; init; } = true;
    public bool ReadOnlyResult { get; init; } = true;

    public string FileName { get; init; } = CodeFrame.DefaultFileName;
    public JailSourceForm Form { get; init; }
    public JailSyntax Syntax { get; init; } = JailSyntax.All;
    public BuiltInRestrictions BuiltIns { get; init; } = BuiltInRestrictions.None;
    public IReadOnlyDictionary<string, string>? Modules { get; init; }
    public JailBundle? Bundle { get; init; }

    public int? RandomSeed { get; init; }
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;
    public CultureInfo Culture { get; init; } = CultureInfo.InvariantCulture;

    public bool LimitsSteps() => MaxSteps is not null || MaxCallDepth is not null;
}
