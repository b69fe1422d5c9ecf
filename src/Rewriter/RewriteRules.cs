namespace Jailed.Rewriter;

/// <summary>All that the rewriter knows about its host.</summary>
internal sealed record RewriteRules(IGlobalPolicy Globals)
{
    /// <summary>The decimal digits of the largest BigInt that the runtime allows.</summary>
    public const int MaxBigIntDigits = 39_457;

    public JailSourceForm Form { get; init; }

    public JailSyntax Syntax { get; init; } = JailSyntax.All;

    public int MaxSourceLength { get; init; } = int.MaxValue;

    public int MaxNestingDepth { get; init; } = Settings.NestingCeiling;

    /// <summary>The source is a bundle or a module of the host's, which may name any global and compute what it requires.</summary>
    public bool IsDependency { get; init; }

    /// <summary>Null if the source is short enough.</summary>
    public static string? LengthProblem(string source, int maxLength) =>
        source.Length > maxLength ? $"The source has {source.Length} characters, and MaxSourceLength is {maxLength}." : null;
}

/// <summary>Says which free names a function may use.</summary>
internal interface IGlobalPolicy
{
    /// <summary>Every usable name.</summary>
    IEnumerable<string> Names { get; }

    /// <summary>True when the host passes the value, so that it hides any built-in of that name.</summary>
    bool IsDeclared(string name);

    bool IsPermitted(string name);

    /// <summary>Whether code may ask with <c>typeof</c> if the name exists.</summary>
    bool MayBeProbed(string name);

    /// <summary>False when the host narrowed the built-in to other members.</summary>
    bool IsMemberPermitted(string name, string member);

    /// <summary>Why a well-known name is not available, or null for an unknown one.</summary>
    string? RefusalOf(string name);
}
