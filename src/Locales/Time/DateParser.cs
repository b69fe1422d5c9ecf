using System.Text;

namespace Jailed.Locales;

/// <summary>
/// <c>Date.parse</c>, which takes what V8 takes. It reads the standard's format as far as the text follows it, and the rest
/// loosely: numbers by the marks around them, and English words. Once a <c>T</c> has begun a time, the text must be standard.
/// </summary>
internal sealed class DateParser
{
    private static readonly string[] Months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

    private readonly DateTokens _tokens;
    private readonly DateFields _fields = new();

    /// <summary>Until then, unknown words are skipped. That is how a weekday is.</summary>
    private bool _hasSeenNumber;

    private DateParser(DateTokens tokens) => _tokens = tokens;

    private DateToken Next => _tokens.Next;

    /// <summary>Null for an invalid date. The time is linear, and <paramref name="poll"/> is called in a long text.</summary>
    public static long? Parse(string text, Func<long, long> toUtc, Action poll)
    {
        var parser = new DateParser(new(text, poll));
        return parser.Read() ? parser._fields.ToTimeValue(toUtc) : null;
    }

    private static int? HoursOfZone(string word) => word switch
    {
        "z" or "ut" or "utc" or "gmt" => 0,
        "edt" => -4,
        "est" or "cdt" => -5,
        "cst" or "mdt" => -6,
        "mst" or "pdt" => -7,
        "pst" => -8,
        _ => null,
    };

    private bool Read()
    {
        if (!ReadIsoDate()) return ReadLoosely();
        if (Next.Kind != TokenKind.End && !Next.Is('t')) return ReadLoosely();
        _fields.IsIso = true;
        if (_tokens.Skip('t')) return ReadIsoTime() && ReadIsoOffset() && Next.Kind == TokenKind.End;

        // A date alone is in UTC, and one with a time is local.
        _fields.Offset = (1, 0, 0);
        return true;
    }

    private bool ReadIsoDate()
    {
        var sign = Next.Sign == 0 ? 0 : _tokens.Take().Sign;
        if (!Next.HasDigits(sign == 0 ? 4 : 6)) return false;
        var year = _tokens.Take().Value;
        if (sign < 0 && year == 0) return false;
        _fields.AddToDate(sign < 0 ? -year : year);
        foreach (var most in (ReadOnlySpan<int>)[12, 31])
        {
            if (!_tokens.Skip('-')) break;
            if (TwoDigits(1, most) is not { } number) return false;
            _fields.AddToDate(number);
        }

        return true;
    }

    private bool ReadIsoTime()
    {
        if (TwoDigits(0, 24) is not { } hour || !_tokens.Skip(':') || TwoDigits(0, 59) is not { } minute) return false;
        _fields.AddToTime(hour);
        _fields.AddToTime(minute);
        if (!_tokens.Skip(':')) return true;
        if (TwoDigits(0, 59) is not { } second) return false;
        _fields.AddToTime(second);
        if (!_tokens.Skip('.')) return true;
        return Next.IsNumber && (hour < 24 || Next.Value == 0) && _fields.AddToTime(_tokens.Take().Milliseconds);
    }

    private bool ReadIsoOffset()
    {
        if (Next.Sign == 0)
        {
            if (_tokens.Skip('z')) _fields.Offset = (1, 0, 0);
            return true;
        }

        var sign = _tokens.Take().Sign;
        var (hours, minutes) = Next.HasDigits(4)
            ? Math.DivRem(_tokens.Take().Value, 100)
            : ((int?, int?))(TwoDigits(0, 23), _tokens.Skip(':') ? TwoDigits(0, 59) : null);
        _fields.Offset = (sign, hours ?? 0, minutes);
        return hours < 24 && minutes < 60;
    }

    private int? TwoDigits(int least, int most) =>
        Next.HasDigits(2) && Next.Value >= least && Next.Value <= most ? _tokens.Take().Value : null;

    private bool ReadLoosely()
    {
        _hasSeenNumber = _fields.HasDate;
        while (_tokens.Take() is { Kind: not TokenKind.End } token)
        {
            var isUnderstood = token.Kind switch
            {
                TokenKind.Number => ReadNumber(token.Value),
                TokenKind.Word => ReadWord(token.Text.Span),
                _ when token.Sign != 0 && (_fields.HasTime || _fields.Offset is (_, 0, 0)) => ReadOffset(token.Sign),
                _ => !_hasSeenNumber || (token.Sign == 0 && !token.Is(')')),
            };
            if (!isUnderstood) return false;
        }

        return true;
    }

    private bool ReadNumber(int number)
    {
        _hasSeenNumber = true;
        if (_tokens.Skip(':')) return ReadBeforeColon(number);
        if (_tokens.Skip('.') && _fields.ContinuesTime(number))
        {
            if (!Next.IsNumber) return false;
            _fields.AddToTime(number);
            _fields.EndTime(_tokens.Take().Milliseconds);
            return true;
        }

        if (_fields.Offset is (var sign, var hours, null) && number < 60)
        {
            _fields.Offset = (sign, hours, number);
            return true;
        }

        if (_fields.ContinuesTime(number))
        {
            _fields.EndTime(number);
            return Next.Kind is TokenKind.End or TokenKind.Space || Next.Is('z') || Next.Sign != 0;
        }

        _tokens.Skip('-');
        return _fields.AddToDate(number);
    }

    private bool ReadBeforeColon(int number)
    {
        if (_tokens.Skip(':')) return !_fields.HasTime && _fields.AddToTime(number) && _fields.AddToTime(0);
        _tokens.Skip('.');
        return _fields.AddToTime(number);
    }

    /// <summary>A month is known by its first three letters. Any other word must be whole.</summary>
    private bool ReadWord(ReadOnlySpan<char> word)
    {
        var start = word[..Math.Min(word.Length, 3)];
        var name = Ascii.IsValid(start) ? start.ToString().ToLowerInvariant() : "";
        var whole = word.Length <= 3 ? name : "";
        if (Array.IndexOf(Months, name) is >= 0 and var index)
        {
            _fields.NamedMonth = index + 1;
            _tokens.Skip('-');
        }
        else if (whole is "am" or "pm" && _fields.HasTime) _fields.IsAfternoon = whole == "pm";
        else if (_hasSeenNumber && HoursOfZone(whole) is { } hours) _fields.Offset = (hours < 0 ? -1 : 1, Math.Abs(hours), 0);
        else return !_hasSeenNumber && !Next.IsNumber;
        return true;
    }

    private bool ReadOffset(int sign)
    {
        _hasSeenNumber = true;
        var digits = Next.IsNumber ? _tokens.Take() : default;
        if (Next.Is(':')) _fields.Offset = (sign, digits.Value, null);
        else if (digits.Text.Length is 1 or 2) _fields.Offset = (sign, digits.Value, 0);
        else if (digits.Text.Length is 3 or 4) _fields.Offset = (sign, digits.Value / 100, digits.Value % 100);
        else return false;
        return true;
    }
}
