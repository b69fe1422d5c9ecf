using System.Buffers;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// Compiles and runs one call's regular expressions, always on Jint's own backtracking engine: unlike .NET's, it takes
/// a deadline for each match and compiles in time proportional to the pattern.
/// </summary>
internal sealed class RegExpRunner(Sandbox sandbox)
{
    private const int MaxPatternLength = 1 << 15;
    private const int MaxNesting = 256;
    private const int StackPerLevel = 1536;
    private const int BytesPerProperty = 16 << 10;
    private const int MaxProperties = 256;
    private const int SequenceWeight = 64;
    private const int CacheSize = 64;
    private static readonly JsString ExecName = new("exec");
    private readonly Dictionary<(string, string), RegExpMatcher> _compiled = [];

    public JsValue? OriginalExec { get; set; }

    /// <summary>Refuses a pattern whose compiling would take too long or too much stack.</summary>
    public void CheckSize(string pattern, string flags)
    {
        if (pattern.Length > MaxPatternLength)
        {
            throw sandbox.SyntaxError($"A regular expression may have at most {MaxPatternLength} characters.");
        }

        var (groups, classes, properties) = (0, 0, 0);
        for (var i = 0; i < pattern.Length; i++)
        {
            // Classes nest only under the v flag, and a parenthesis inside one is a plain character.
            if (pattern[i] == '\\') properties += WeightOfEscape(pattern.AsSpan(++i));
            else if (pattern[i] == '[') classes = flags.Contains('v') ? classes + 1 : 1;
            else if (pattern[i] == ']') classes = Math.Max(0, classes - 1);
            else if (classes == 0 && pattern[i] is '(' or ')') groups = Math.Max(0, groups + (pattern[i] == '(' ? 1 : -1));
            if (groups + classes > MaxNesting) throw sandbox.SyntaxError($"A regular expression may nest at most {MaxNesting} deep.");
            if (groups + classes > 32) sandbox.EnsureStack((groups + classes) * StackPerLevel);
        }

        if (properties > MaxProperties)
        {
            throw sandbox.SyntaxError(
                $"A regular expression may have at most {MaxProperties} \\p and \\q escapes, "
                + $"or {MaxProperties / SequenceWeight} that match emoji sequences.");
        }

        sandbox.Reserve((double)properties * BytesPerProperty);
    }

    /// <summary>True when nothing that a script could observe lies between the expression and its matcher.</summary>
    public bool IsPristine(ObjectInstance pattern) => (pattern as JsRegExp)?.UntouchedPrototype() is { } prototype
        && prototype.GetOwnProperty(ExecName) is var exec && exec.IsDataDescriptor() && ReferenceEquals(exec.Value, OriginalExec);

    /// <summary>The specification's RegExpExec: what a replaced <c>exec</c> returned, the bounds of a match, or null.</summary>
    public object? Exec(ObjectInstance pattern, JsString subject)
    {
        sandbox.Poll();
        if (!IsPristine(pattern) && pattern.Get(ExecName) is { TakesCalls: true } exec)
        {
            var result = exec.CallDirectly(pattern, subject);
            return result as ObjectInstance ?? (result.IsNull() ? null : throw sandbox.TypeError("exec must return an object or null"));
        }

        return ExecBuiltIn(pattern as JsRegExp ?? throw sandbox.TypeError("The receiver is not a regular expression"), subject.ToString());
    }

    public int[]? ExecBuiltIn(JsRegExp pattern, string subject)
    {
        var lastIndex = TypeConverter.ToLength(pattern.Get(PropertyKeys.LastIndex));
        var isStateful = pattern.Global || pattern.Sticky;
        var start = isStateful ? lastIndex : 0;
        var bounds = start > (ulong)subject.Length ? null : Run(RegExpProgram.Of(pattern), subject, (int)start);
        if (isStateful) pattern.Set(PropertyKeys.LastIndex, bounds?[1] ?? 0, throwOnError: true);
        return bounds;
    }

    /// <summary>The first result of <see cref="Exec"/>, or all of them for a global expression.</summary>
    public List<object> FindAll(ObjectInstance pattern, JsString subject, string flags)
    {
        List<object> matches = [];
        using var pin = new Pin(sandbox, matches);
        var isGlobal = flags.Contains('g');
        if (isGlobal) pattern.Set(PropertyKeys.LastIndex, 0, throwOnError: true);
        if (isGlobal && pattern is JsRegExp { Global: true } plain && IsPristine(plain))
        {
            // No script code runs in between, so lastIndex need not be kept up. It ends as 0.
            var (program, text) = (RegExpProgram.Of(plain), subject.ToString());
            for (var at = 0; at <= text.Length && Run(program, text, at) is { } bounds; sandbox.Poll())
            {
                matches.Add(bounds);
                at = bounds[1] > bounds[0] ? bounds[1] : (int)text.IndexAfter((ulong)bounds[1], flags);
            }

            return matches;
        }

        while (Exec(pattern, subject) is { } match)
        {
            matches.Add(match);
            if (!isGlobal) break;
            if (IsEmpty(match)) StepOver(pattern, subject, flags);
        }

        return matches;
    }

    /// <summary>Moves <c>lastIndex</c> past an empty match.</summary>
    public static void StepOver(ObjectInstance pattern, JsString subject, string flags)
    {
        var index = TypeConverter.ToLength(pattern.Get(PropertyKeys.LastIndex));
        pattern.Set(PropertyKeys.LastIndex, subject.ToString().IndexAfter(index, flags), throwOnError: true);
    }

    /// <summary>The array for a result of <see cref="Exec"/>. Each group is a copy, and groups can overlap.</summary>
    public ObjectInstance ResultOf(ObjectInstance pattern, JsString subject, object match)
    {
        if (match is not int[] bounds) return (ObjectInstance)match;
        long length = 0;
        for (var i = 0; i < bounds.Length; i += 2) length += Math.Max(0, bounds[i + 1] - bounds[i]);
        sandbox.Reserve(2.0 * length);
        var (regExp, text) = ((JsRegExp)pattern, subject.ToString());
        return Compile(RegExpProgram.Of(regExp)).ResultOf(regExp, text, bounds);
    }

    /// <summary>Start and end of the match and of each group, or null.</summary>
    public int[]? Run(RegExpProgram program, string subject, int start)
    {
        if (program.IsPlainText)
        {
            var at = TextSearch.Find(sandbox, subject, program.Pattern, start);
            return at >= 0 ? [at, at + program.Pattern.Length] : null;
        }

        var matcher = Compile(program);
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            return RunInTime(matcher, subject, start);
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

    private static bool IsEmpty(object match) =>
        match is int[] bounds ? bounds[0] == bounds[1] : TypeConverter.ToString(((ObjectInstance)match).Get(0)).Length == 0;

    /// <summary>Compiling a property of emoji sequences takes milliseconds, and cannot be interrupted.</summary>
    private static int WeightOfEscape(ReadOnlySpan<char> escape) =>
        escape is not ['p' or 'P' or 'q', '{', ..] ? 0
        : escape[1..].StartsWith("{RGI_") || escape[1..].StartsWith("{Basic_Emoji") ? SequenceWeight
        : 1;

    /// <summary>The engine's stack comes from a pool, which would keep up to 128 MiB of it for each thread.</summary>
    private static void DropPooledStack(long allocated)
    {
        for (var size = 1 << 17; size * sizeof(int) <= Math.Min(allocated, 64 << 20); size *= 2) ArrayPool<int>.Shared.Rent(size);
    }

    private int[]? RunInTime(RegExpMatcher matcher, string subject, int start)
    {
        // The engine can give up but not pause. It starts again, with twice the time, if no limit has run out:
        // the thread was off the CPU, or it was time to look for a cancellation.
        for (var patience = Stopwatch.Frequency / 4; ; patience *= 2)
        {
            try
            {
                var now = Stopwatch.GetTimestamp();
                var deadline = Math.Clamp(sandbox.Budget.EarliestOverrun, now + patience / 64, now + patience);
                return matcher.Run(subject, start, deadline);
            }
            catch (OperationCanceledException)
            {
                sandbox.CheckLimits();
            }
        }
    }

    private RegExpMatcher Compile(RegExpProgram program)
    {
        if (program.Compiled is { Exists: true } shared) return shared;
        if (!_compiled.TryGetValue((program.Pattern, program.Flags), out var matcher))
        {
            CheckSize(program.Pattern, program.Flags);
            if (_compiled.Count == CacheSize) _compiled.Clear();
            _compiled[(program.Pattern, program.Flags)] = matcher = CompileInTime(program);
        }

        if (matcher.CodeSize <= 256 + 32 * program.Pattern.Length) program.Compiled = matcher;
        return matcher;
    }

    private RegExpMatcher CompileInTime(RegExpProgram program)
    {
        for (var patience = TimeSpan.FromMilliseconds(25); ; patience *= 2)
        {
            try
            {
                var left = Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), sandbox.Budget.EarliestOverrun);
                var allowed = Math.Clamp(left.TotalMilliseconds, patience.TotalMilliseconds, 10 * patience.TotalMilliseconds);
                var timeout = program.Pattern.Length < 64 ? Timeout.InfiniteTimeSpan : TimeSpan.FromMilliseconds(allowed);
                return new(sandbox.Realm, program, timeout);
            }
            catch (RegexMatchTimeoutException)
            {
                sandbox.CheckLimits();
            }
        }
    }
}
