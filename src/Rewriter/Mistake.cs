namespace Jailed.Rewriter;

/// <summary>What a source's author did wrong, and where, before it has a code and a line.</summary>
internal sealed record Mistake(string Message, int Start, int End, string? Suggestion = null);
