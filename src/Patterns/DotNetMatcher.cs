using System.Text.RegularExpressions;

namespace Jailed.Patterns;

/// <summary>A translated pattern on .NET's engine. Any number of threads may use it, and it keeps nothing of a subject.</summary>
internal sealed class DotNetMatcher(Translation translation, bool emitsCode)
{
    private const int MostKeptStackGrowth = 16 << 10;
    private static readonly TimeSpan QuickTimeout = TimeSpan.FromMilliseconds(10);
    private SharedCodeRegex _quick = new(translation.Text, emitsCode ? RegexOptions.Compiled : RegexOptions.None, QuickTimeout);

    public Translation Translation => translation;

    public bool HasEmittedCode => emitsCode;

    /// <summary>
    /// Start and end of the match and, if wanted, of each group, or null. Throws <see cref="RegexMatchTimeoutException"/>
    /// after the timeout, which is 10 ms unless it is given.
    /// </summary>
    public int[]? Run(string subject, int start, bool wantsGroups, TimeSpan? timeout = null)
    {
        if (timeout is { } patience) return Find(_quick.Copy(patience), subject, start, wantsGroups);
        if (!translation.HasLoops) return Find(_quick, subject, start, wantsGroups);
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            return Find(_quick, subject, start, wantsGroups);
        }
        finally
        {
            // A Regex keeps its stack for the next match, however far it has grown.
            if (GC.GetAllocatedBytesForCurrentThread() - before > MostKeptStackGrowth) _quick = _quick.Copy(QuickTimeout);
        }
    }

    private int[]? Find(Regex regex, string subject, int start, bool wantsGroups)
    {
        if (!wantsGroups || translation.Groups == 0)
        {
            var matches = regex.EnumerateMatches(subject, start);
            return matches.MoveNext() ? [matches.Current.Index, matches.Current.Index + matches.Current.Length] : null;
        }

        var match = regex.Match(subject, start);
        if (!match.Success) return null;
        var bounds = new int[2 * (translation.Groups + 1)];
        Array.Fill(bounds, -1);
        for (var i = 0; i < translation.KeptGroups.Length; i++)
        {
            var (group, at) = (match.Groups[i], 2 * translation.KeptGroups[i]);
            if (group.Success) (bounds[at], bounds[at + 1]) = (group.Index, group.Index + group.Length);
        }

        return bounds;
    }

    /// <summary>Its copies are set up as .NET's source generator sets up a Regex, so they cost no compiling.</summary>
    private sealed class SharedCodeRegex : Regex
    {
        public SharedCodeRegex(string text, RegexOptions options, TimeSpan timeout) : base(text, options, timeout)
        {
        }

        private SharedCodeRegex()
        {
        }

        /// <summary>The same code, with a stack and a timeout of its own.</summary>
        public SharedCodeRegex Copy(TimeSpan timeout) =>
            new() { pattern = pattern, roptions = roptions, factory = factory, capsize = capsize, internalMatchTimeout = timeout };
    }
}
