namespace Jailed.Patterns;

/// <summary>A JavaScript pattern as .NET's text, with the bounds within which .NET may run it.</summary>
/// <param name="Text">The pattern for .NET.</param>
/// <param name="Groups">How many capturing groups it has in JavaScript.</param>
/// <param name="KeptGroups">JavaScript's number for each of the text's groups, from the whole match on.</param>
/// <param name="Size">A measure of the time and memory that its code takes.</param>
/// <param name="LongestSubject">Past this, .NET could take too much stack, or too long between two looks at the clock.</param>
/// <param name="HasLoops">Whether its stack grows with the subject.</param>
internal sealed record Translation(string Text, int Groups, int[] KeptGroups, int Size, int LongestSubject, bool HasLoops)
{
    public const int MaxPatternLength = 4096;
    private const int MaxSize = 1024;
    private const int MaxUnrolledSize = 4096;

    /// <summary>What any pattern costs, as a number of nodes.</summary>
    private const int BaseSize = 16;

    /// <summary>A frame takes at most 128 bytes, with the copies that a growing stack leaves. That makes 128 MiB.</summary>
    private const int MaxFrames = 1 << 20;

    /// <summary>The characters that may be read between two looks at the clock.</summary>
    private const int MaxUncheckedReads = 1 << 24;

    /// <summary>.NET compares text with vector instructions, so a pass over the subject serves this many plain nodes.</summary>
    private const int NodesPerPass = 32;

    /// <summary>Null unless it is exact and small enough. The pattern must be valid.</summary>
    public static Translation? Of(string pattern, string flags)
    {
        if (pattern.Length > MaxPatternLength || PatternParser.Parse(pattern, flags) is not var (root, groups)) return null;
        if (root.Size > MaxSize || root.UnrolledSize() > MaxUnrolledSize || !Exactness.Holds(root)) return null;

        // A repeat may read to the subject's end and fail, and the next branch then does the same, with no look at the clock.
        var passes = 1 + root.Size / NodesPerPass + root.Count(node => node is Repeat { Most: > 1 } or BackReference);
        var frames = root.FramesPerCharacter();
        return new(
            PatternWriter.Write(root, isSticky: flags.Contains('y')),
            groups,
            KeptGroups: [0, .. root.GroupNumbers()],
            Size: BaseSize + root.Size,
            LongestSubject: Math.Min(MaxUncheckedReads / passes, frames > 0 ? MaxFrames / frames : int.MaxValue),
            HasLoops: frames > 0);
    }
}
