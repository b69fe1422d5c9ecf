using System.Globalization;
using System.Text;

namespace Jailed.Patterns;

/// <summary>An immutable set of UTF-16 code units, as sorted ranges that do not touch.</summary>
internal sealed class CharacterSet
{
    public static readonly CharacterSet All = Between(char.MinValue, char.MaxValue);
    public static readonly CharacterSet Digits = Between('0', '9');
    public static readonly CharacterSet Word = Union([Digits, Between('A', 'Z'), Of("_"), Between('a', 'z')]);
    public static readonly CharacterSet LineBreaks = Of("\n\r\u2028\u2029");
    public static readonly CharacterSet Spaces =
        Union([LineBreaks, Of("\t\v\f \u00a0\u1680\u202f\u205f\u3000\ufeff"), Between('\u2000', '\u200a')]);

    private readonly List<(int First, int Last)> _ranges = [];

    private CharacterSet(List<(int First, int Last)> ranges)
    {
        ranges.Sort();
        foreach (var (first, last) in ranges)
        {
            if (first > last) continue;
            if (_ranges.Count == 0 || first > _ranges[^1].Last + 1) _ranges.Add((first, last));
            else _ranges[^1] = (_ranges[^1].First, Math.Max(last, _ranges[^1].Last));
        }
    }

    public bool IsEmpty => _ranges.Count == 0;

    /// <summary>The member, if there is only one.</summary>
    public char? Only => _ranges is [var (first, last)] && first == last ? (char)first : null;

    public static CharacterSet Between(int first, int last) => new([(first, last)]);

    public static CharacterSet Union(List<CharacterSet> sets)
    {
        List<(int, int)> ranges = [];
        foreach (var set in sets) ranges.AddRange(set._ranges);
        return new(ranges);
    }

    public CharacterSet Complement()
    {
        List<(int, int)> gaps = [];
        var next = 0;
        foreach (var (first, last) in _ranges)
        {
            gaps.Add((next, first - 1));
            next = last + 1;
        }

        gaps.Add((next, char.MaxValue));
        return new(gaps);
    }

    public bool IsWithin(CharacterSet other) =>
        _ranges.TrueForAll(inner => other._ranges.Exists(outer => outer.First <= inner.First && inner.Last <= outer.Last));

    /// <summary>
    /// The set as the flag <c>i</c> without <c>u</c> reads it, which never pairs an ASCII letter with another character.
    /// Null if that takes case tables: the set has some of the other letters, and not all.
    /// </summary>
    public CharacterSet? WithBothCases()
    {
        const int ToLower = 'a' - 'A';
        List<(int, int)> ranges = [.. _ranges];
        foreach (var (first, last) in _ranges)
        {
            ranges.Add((Math.Max(first, 'A') + ToLower, Math.Min(last, 'Z') + ToLower));
            ranges.Add((Math.Max(first, 'a') - ToLower, Math.Min(last, 'z') - ToLower));
        }

        return HasNoCaseBeyondAscii() || Complement().HasNoCaseBeyondAscii() ? new(ranges) : null;
    }

    /// <summary>Writes it in .NET's syntax, with nothing that .NET's own tables define.</summary>
    public void WriteTo(StringBuilder text)
    {
        // .NET finds quicker code for a negated class than for the same set as ranges.
        var isNegated = _ranges is [(0, < char.MaxValue), .., (_, char.MaxValue)];
        text.Append(isNegated ? "[^" : "[");
        foreach (var (first, last) in (isNegated ? Complement() : this)._ranges)
        {
            text.Append(CultureInfo.InvariantCulture, $@"\u{first:x4}");
            if (last > first) text.Append(CultureInfo.InvariantCulture, $@"-\u{last:x4}");
        }

        text.Append(']');
    }

    private static CharacterSet Of(string members)
    {
        List<(int, int)> ranges = [];
        foreach (var member in members) ranges.Add((member, member));
        return new(ranges);
    }

    /// <summary>Roman numerals, circled letters and one combining mark have cases too. An unassigned character may get one.</summary>
    private static bool MayHaveCase(char character) => char.GetUnicodeCategory(character)
        is UnicodeCategory.UppercaseLetter or UnicodeCategory.LowercaseLetter or UnicodeCategory.TitlecaseLetter
        or UnicodeCategory.LetterNumber or UnicodeCategory.OtherSymbol or UnicodeCategory.NonSpacingMark
        or UnicodeCategory.OtherNotAssigned;

    private bool HasNoCaseBeyondAscii()
    {
        foreach (var (first, last) in _ranges)
        {
            for (var code = Math.Max(first, 0x80); code <= last; code++)
            {
                if (MayHaveCase((char)code)) return false;
            }
        }

        return true;
    }
}
