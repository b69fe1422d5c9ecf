namespace Jailed.Patterns;

/// <summary>
/// How much work a pattern has been, and its matcher once it is promoted to .NET's engine. Calls on any thread share it.
/// A race can lose some heat or promote twice, and neither changes a result.
/// </summary>
internal sealed class HotPattern(string pattern, string flags)
{
    /// <summary>Heat is in characters read. Promoting takes about as long as Jint's engine takes for these.</summary>
    private const int BaseThreshold = 100_000;
    private const int ThresholdPerCharacter = 1_000;
    private const int HeatPerRun = 16;
    private const int LongSubject = 1 << 18;
    private const int RefusalSize = 64;

    /// <summary>Of all the matchers in the process. Past it, the oldest are dropped, and must get hot again.</summary>
    private const int MaxTotalSize = 32 << 10;

    private static readonly Queue<(HotPattern Owner, int Size)> Promoted = new();
    private static int _totalSize;
    private readonly bool _isAnchored = flags.Contains('y') || (pattern.StartsWith('^') && !flags.Contains('m'));
    private long _heat;

    public DotNetMatcher? Matcher { get; private set; }

    /// <summary>True once it is known to have no translation.</summary>
    public bool StaysCold { get; private set; }

    /// <summary>Whether promoting would pay, before a run with this many characters ahead.</summary>
    public bool IsDue(int ahead) =>
        _heat >= BaseThreshold + ThresholdPerCharacter * pattern.Length || (ahead >= LongSubject && !_isAnchored);

    /// <summary>Counts a run on Jint's engine.</summary>
    public void NoteRun(int start, int[]? bounds, int subjectLength)
    {
        if (StaysCold) return;
        var end = bounds?[1] ?? (_isAnchored ? start : subjectLength);
        _heat += HeatPerRun + end - start;
    }

    /// <returns>What it cost, by <see cref="Translation.Size"/>.</returns>
    public int Promote(bool emitsCode)
    {
        if (Translation.Of(pattern, flags) is not { } translation)
        {
            StaysCold = true;
            return Math.Min(pattern.Length, RefusalSize);
        }

        var matcher = new DotNetMatcher(translation, emitsCode);
        lock (Promoted)
        {
            Matcher = matcher;
            Promoted.Enqueue((this, translation.Size));
            for (_totalSize += translation.Size; _totalSize > MaxTotalSize;)
            {
                var (oldest, size) = Promoted.Dequeue();
                (oldest.Matcher, oldest._heat) = (null, 0);
                _totalSize -= size;
            }
        }

        return translation.Size;
    }
}
