using System.Globalization;

namespace Jailed.Patterns;

/// <summary>
/// Reads a pattern that is known to be valid, and gives up on any syntax that is not translated. Under the flag <c>u</c>
/// the tree holds only for a subject with no surrogates.
/// </summary>
internal sealed class PatternParser
{
    private const int MaxDepth = 24;
    private const int MaxGroups = 63;
    private const int MaxCount = 100_000;
    private static readonly OneOf InLine = new(CharacterSet.LineBreaks.Complement());
    private readonly string _pattern;
    private readonly string _flags;
    private int _at;
    private int _depth;
    private int _negations;
    private int _groups;
    private bool _hasGivenUp;

    private PatternParser(string pattern, string flags) => (_pattern, _flags) = (pattern, flags);

    private ReadOnlySpan<char> Rest => _pattern.AsSpan(_at);

    /// <returns>The tree, and the count of the pattern's groups. It leaves out those that are never set after a match.</returns>
    public static (PatternNode Root, int Groups)? Parse(string pattern, string flags)
    {
        if (flags.Contains('v') || (flags.Contains('u') && flags.Contains('i'))) return null;
        var parser = new PatternParser(pattern, flags);
        var root = parser.ReadChoice();
        return parser._hasGivenUp ? null : (root, parser._groups);
    }

    private PatternNode ReadChoice()
    {
        List<PatternNode> branches = [ReadSequence()];
        while (Take("|")) branches.Add(ReadSequence());
        return branches is [var only] ? only : new Choice(branches);
    }

    private PatternNode ReadSequence()
    {
        List<PatternNode> items = [];
        while (Rest is [not ('|' or ')'), ..]) items.Add(ReadQuantifier(ReadAtom()));
        return items is [var only] ? only : new Sequence(items);
    }

    private PatternNode ReadAtom()
    {
        if (Take("^")) return _flags.Contains('m') ? new Lookaround(InLine, IsBehind: true, IsNegated: true) : new Edge(IsStart: true);
        if (Take("$")) return _flags.Contains('m') ? new Lookaround(InLine, IsBehind: false, IsNegated: true) : new Edge(IsStart: false);
        if (Take(".")) return _flags.Contains('s') ? new OneOf(CharacterSet.All) : InLine;
        if (Take("(")) return ReadGroup();
        if (Take("[")) return ReadClass();
        if (Take(@"\b")) return new WordBoundary(IsNegated: false);
        if (Take(@"\B")) return new WordBoundary(IsNegated: true);
        if (Rest is not ['\\', >= '1' and <= '9', ..]) return new OneOf(WithCases(ReadCharacter()));
        _at++;
        var number = ReadNumber();
        return number > _groups || _flags.Contains('i') ? new OneOf(GiveUp()) : new BackReference(number);
    }

    private PatternNode ReadGroup()
    {
        if (Take("?:")) return ReadBody();
        if (Take("?=")) return new Lookaround(ReadBody(), IsBehind: false, IsNegated: false);
        if (Take("?!")) return new Lookaround(ReadNegatedBody(), IsBehind: false, IsNegated: true);
        if (Take("?<=")) return new Lookaround(ReadBody(), IsBehind: true, IsNegated: false);
        if (Take("?<!")) return new Lookaround(ReadNegatedBody(), IsBehind: true, IsNegated: true);

        // A name plays no part in matching, since \k is not translated. Any other question mark starts modifiers.
        if (Take("?<")) _at += Rest.IndexOf('>') + 1;
        if (Take("?") || ++_groups > MaxGroups) GiveUp();
        return _negations > 0 ? ReadBody() : new CapturingGroup(_groups, ReadBody());
    }

    private PatternNode ReadNegatedBody()
    {
        _negations++;
        var body = ReadBody();
        _negations--;
        return body;
    }

    private PatternNode ReadBody()
    {
        if (++_depth > MaxDepth) GiveUp();
        var body = ReadChoice();
        _depth--;
        Take(")");
        return body;
    }

    private PatternNode ReadQuantifier(PatternNode atom)
    {
        var counts = Take("*") ? (0, Repeat.Unbounded) : Take("+") ? (1, Repeat.Unbounded) : Take("?") ? (0, 1) : ReadCounts();
        return counts is var (least, most) ? new Repeat(atom, least, most, IsLazy: Take("?")) : atom;
    }

    /// <summary>A brace that starts no counts is a plain character.</summary>
    private (int Least, int Most)? ReadCounts()
    {
        if (Rest is not ['{', >= '0' and <= '9', ..]) return null;
        var start = _at++;
        var least = ReadNumber();
        var most = !Take(",") ? least : Rest is [>= '0' and <= '9', ..] ? ReadNumber() : Repeat.Unbounded;
        if (Take("}")) return (least, most);
        if (!_hasGivenUp) _at = start;
        return null;
    }

    private int ReadNumber()
    {
        var number = 0;
        while (Rest is [>= '0' and <= '9', ..])
        {
            number = number * 10 + _pattern[_at++] - '0';
            if (number > MaxCount) GiveUp();
        }

        return number;
    }

    private OneOf ReadClass()
    {
        var isNegated = Take("^");
        List<CharacterSet> members = [];
        while (!Rest.IsEmpty && !Take("]"))
        {
            var from = ReadCharacter();
            if (Rest is not ['-', not ']', ..])
            {
                members.Add(from);
                continue;
            }

            // Beside an escape such as \w, the dash stands for itself.
            var dash = ReadCharacter();
            var to = ReadCharacter();
            if (from.Only is { } first && to.Only is { } last) members.Add(CharacterSet.Between(first, last));
            else members.AddRange([from, dash, to]);
        }

        var listed = WithCases(CharacterSet.Union(members));
        var set = isNegated ? listed.Complement() : listed;
        return new(set.IsEmpty ? GiveUp() : set);
    }

    private CharacterSet ReadCharacter()
    {
        if (!Take(@"\")) return Single(_pattern[_at++]);
        return _pattern[_at++] switch
        {
            'd' => CharacterSet.Digits,
            'D' => CharacterSet.Digits.Complement(),
            's' => CharacterSet.Spaces,
            'S' => CharacterSet.Spaces.Complement(),
            'w' => CharacterSet.Word,
            'W' => CharacterSet.Word.Complement(),
            'b' => Single('\b'),
            'f' => Single('\f'),
            'n' => Single('\n'),
            'r' => Single('\r'),
            't' => Single('\t'),
            'v' => Single('\v'),
            'x' => ReadHex(2),
            'u' => ReadHex(4),
            '0' when Rest is not [>= '0' and <= '9', ..] => Single('\0'),
            'c' or 'k' or 'p' or 'P' or (>= '0' and <= '9') => GiveUp(),
            var itself => Single(itself),
        };
    }

    private CharacterSet ReadHex(int length)
    {
        if (Rest.Length < length || !_pattern.Substring(_at, length).All(char.IsAsciiHexDigit)) return GiveUp();
        var code = int.Parse(Rest[..length], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        _at += length;
        return Single((char)code);
    }

    private CharacterSet Single(char character) =>
        char.IsSurrogate(character) && _flags.Contains('u') ? GiveUp() : CharacterSet.Between(character, character);

    private CharacterSet WithCases(CharacterSet set) => _flags.Contains('i') ? set.WithBothCases() ?? GiveUp() : set;

    private bool Take(string text)
    {
        if (!Rest.StartsWith(text)) return false;
        _at += text.Length;
        return true;
    }

    /// <summary>Skips to the end, which ends every loop, and returns a stand-in.</summary>
    private CharacterSet GiveUp()
    {
        (_hasGivenUp, _at) = (true, _pattern.Length);
        return CharacterSet.All;
    }
}
