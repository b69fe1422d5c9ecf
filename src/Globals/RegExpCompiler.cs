using System.Diagnostics;
using System.Text.RegularExpressions;
using Jailed.Engines;

namespace Jailed.Globals;

/// <summary>Compiles one call's patterns for Jint's engine, under the call's limits.</summary>
internal sealed class RegExpCompiler(Sandbox sandbox)
{
    private const int MaxPatternLength = 1 << 15;
    private const int MaxNesting = 256;
    private const int StackPerLevel = 1536;
    private const int BytesPerProperty = 16 << 10;
    private const int MaxProperties = 256;
    private const int SequenceWeight = 64;
    private const int CacheSize = 64;
    private readonly Dictionary<(string, string), RegExpMatcher> _compiled = [];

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

    public RegExpMatcher Compile(RegExpProgram program)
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

    /// <summary>Compiling a property of emoji sequences takes milliseconds, and cannot be interrupted.</summary>
    private static int WeightOfEscape(ReadOnlySpan<char> escape) =>
        escape is not ['p' or 'P' or 'q', '{', ..] ? 0
        : escape[1..].StartsWith("{RGI_") || escape[1..].StartsWith("{Basic_Emoji") ? SequenceWeight
        : 1;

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
