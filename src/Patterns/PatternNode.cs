namespace Jailed.Patterns;

/// <summary>A part of a regular expression. The flags are already applied.</summary>
internal abstract record PatternNode;

/// <summary>One character out of a set.</summary>
internal sealed record OneOf(CharacterSet Set) : PatternNode;

internal sealed record Sequence(List<PatternNode> Items) : PatternNode;

internal sealed record Choice(List<PatternNode> Branches) : PatternNode;

internal sealed record CapturingGroup(int Number, PatternNode Body) : PatternNode;

internal sealed record BackReference(int Number) : PatternNode;

internal sealed record Repeat(PatternNode Body, int Least, int Most, bool IsLazy) : PatternNode
{
    public const int Unbounded = int.MaxValue;

    /// <summary>True if the engine must remember each turn. Of a run of single characters it remembers only the ends.</summary>
    public bool IsLoop => Most > 1 && Body is not OneOf;
}

internal sealed record Lookaround(PatternNode Body, bool IsBehind, bool IsNegated) : PatternNode;

/// <summary>The start or the end of the subject.</summary>
internal sealed record Edge(bool IsStart) : PatternNode;

internal sealed record WordBoundary(bool IsNegated) : PatternNode;
