using System.Buffers;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Jailed.Engines;
using Jailed.Patterns;

namespace Jailed.Globals;

/// <summary>
/// Finds a match within the call's deadlines. A pattern starts on Jint's own backtracking engine, which compiles in time
/// proportional to the pattern, and moves to .NET's when <see cref="RegExpPromoter"/> says so.
/// </summary>
internal sealed class RegExpSearch(Sandbox sandbox, RegExpCompiler compiler)
{
    private const int ShortSubject = 1024;
    private readonly RegExpPromoter _promoter = new(sandbox);

    /// <summary>Start and end of the match and of each group, or null. Groups that are not wanted may be left out.</summary>
    public int[]? Run(RegExpProgram program, string subject, int start, bool wantsGroups) =>
        program.IsPlainText ? FindText(program.Pattern, subject, start) : RunOnEngine(program, subject, start, wantsGroups);

    /// <summary>Jint's stack comes from a pool, which would keep up to 128 MiB of it for each thread.</summary>
    private static void DropPooledStack(long allocated)
    {
        for (var size = 1 << 17; size * sizeof(int) <= Math.Min(allocated, 64 << 20); size *= 2) ArrayPool<int>.Shared.Rent(size);
    }

    private int[]? FindText(string text, string subject, int start) =>
        TextSearch.Find(sandbox, subject, text, start) is >= 0 and var at ? [at, at + text.Length] : null;

    private int[]? RunOnEngine(RegExpProgram program, string subject, int start, bool wantsGroups)
    {
        if (_promoter.MatcherFor(program, subject, start) is not { } matcher) return RunOnJint(program, subject, start);
        try
        {
            // Nearly every match ends within the matcher's own short timeout, which takes no setting up.
            return matcher.Run(subject, start, wantsGroups);
        }
        catch (RegexMatchTimeoutException)
        {
            sandbox.CheckLimits();
        }

        // With a short subject, the cause could be a fault in .NET's code.
        return subject.Length <= ShortSubject ? RunOnJint(program, subject, start) : RunInTime(matcher, subject, start, wantsGroups);
    }

    private int[]? RunOnJint(RegExpProgram program, string subject, int start)
    {
        var matcher = compiler.Compile(program);
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            var bounds = RunInTime(matcher, subject, start);
            program.Hot.NoteRun(start, bounds, subject.Length);
            return bounds;
        }
        catch (RegexMatchTimeoutException)
        {
            throw sandbox.RangeError("The regular expression has too many places to backtrack to.");
        }
        finally
        {
            DropPooledStack(GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    private int[]? RunInTime(RegExpMatcher matcher, string subject, int start)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return matcher.Run(subject, start, DeadlineOf(attempt));
            }
            catch (OperationCanceledException)
            {
                sandbox.CheckLimits();
            }
        }
    }

    private int[]? RunInTime(DotNetMatcher matcher, string subject, int start, bool wantsGroups)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                var timeout = Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), DeadlineOf(attempt));
                return matcher.Run(subject, start, wantsGroups, timeout);
            }
            catch (RegexMatchTimeoutException)
            {
                sandbox.CheckLimits();
            }
        }
    }

    /// <summary>
    /// An engine can give up but not pause. It starts again, with twice the time, if no limit has run out:
    /// the thread was off the CPU, or it was time to look for a cancellation.
    /// </summary>
    private long DeadlineOf(int attempt)
    {
        var (now, patience) = (Stopwatch.GetTimestamp(), Stopwatch.Frequency / 4 << attempt);
        return Math.Clamp(sandbox.Budget.EarliestOverrun, now + patience / 64, now + patience);
    }
}
