using System.Globalization;

namespace Jailed.Locales;

internal enum TokenKind
{
    End,
    Number,
    Word,
    Space,

    /// <summary>Any other character, or a whole remark in parentheses.</summary>
    Mark,
}

/// <summary>A piece of a date's text. A number's value is that of its first nine significant digits.</summary>
internal readonly record struct DateToken(TokenKind Kind, ReadOnlyMemory<char> Text, int Value = 0)
{
    public bool IsNumber => Kind == TokenKind.Number;

    /// <summary>1 for a plus, -1 for a minus, and otherwise 0.</summary>
    public int Sign => Is('+') ? 1 : Is('-') ? -1 : 0;

    /// <summary>The number, read as the digits after a decimal point.</summary>
    public int Milliseconds =>
        int.Parse(Text.Span[..Math.Min(3, Text.Length)], CultureInfo.InvariantCulture) * (Text.Length switch { 1 => 100, 2 => 10, _ => 1 });

    /// <summary>Give a letter in lower case. It matches both.</summary>
    public bool Is(char character) => Text.Span is [var only] && (char.IsAsciiLetterUpper(only) ? only | 0x20 : only) == character;

    public bool HasDigits(int count) => IsNumber && Text.Length == count;
}

/// <summary>Reads a date's text in one pass, one token ahead.</summary>
internal sealed class DateTokens
{
    private const int PollInterval = 1 << 14;

    private readonly string _text;
    private readonly Action _poll;
    private int _position;

    public DateTokens(string text, Action poll)
    {
        (_text, _poll) = (text, poll);
        Next = Scan();
    }

    public DateToken Next { get; private set; }

    /// <summary>A NUL ends the text, as it does in V8.</summary>
    private char Current => _position < _text.Length ? _text[_position] : '\0';

    public DateToken Take()
    {
        var taken = Next;
        Next = Scan();
        return taken;
    }

    public bool Skip(char character)
    {
        if (!Next.Is(character)) return false;
        Take();
        return true;
    }

    private static bool IsSpace(char character) => character == '\uFEFF' || (char.IsWhiteSpace(character) && character != '\u0085');

    /// <summary>Every script's letters count, and so does the punctuation above A. A line separator ends no word.</summary>
    private static bool IsInWord(char character) => character >= 'A' && (!IsSpace(character) || character is '\u2028' or '\u2029');

    private DateToken Scan()
    {
        var (start, first) = (_position, Current);
        var kind = first == '\0' ? TokenKind.End
            : char.IsAsciiDigit(first) ? TokenKind.Number
            : IsInWord(first) ? TokenKind.Word
            : IsSpace(first) ? TokenKind.Space
            : TokenKind.Mark;
        var value = kind == TokenKind.Number ? ScanNumber() : 0;
        if (kind == TokenKind.Word) ScanWord();
        if (kind is TokenKind.Space or TokenKind.Mark) ScanCharacterOrRemark();
        return new(kind, _text.AsMemory(start.._position), value);
    }

    private int ScanNumber()
    {
        var value = 0;
        for (; char.IsAsciiDigit(Current); Advance())
        {
            if (value < 100_000_000) value = 10 * value + (Current - '0');
        }

        return value;
    }

    private void ScanWord()
    {
        while (IsInWord(Current)) Advance();
    }

    private void ScanCharacterOrRemark()
    {
        var depth = 0;
        do
        {
            depth += Current switch { '(' => 1, ')' => -1, _ => 0 };
            Advance();
        }
        while (depth > 0 && Current != '\0');
    }

    private void Advance()
    {
        if (++_position % PollInterval == 0) _poll();
    }
}
