using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;

namespace Jailed.Cli;

/// <summary>
/// Writes a result as JSON, or says why it cannot. The framework's writer would change half of a surrogate pair
/// silently, and could not name the place of a NaN.
/// </summary>
internal sealed class JsonText
{
    private const int MaxLength = 1 << 26;
    private const int MaxIndent = 40;
    private readonly StringBuilder _text = new();
    private readonly List<object> _path = [];
    private readonly bool _indented;

    private JsonText(bool indented) => _indented = indented;

    /// <exception cref="NotJsonException">The value holds NaN or an infinity, or its text is too long.</exception>
    public static StringBuilder Of(object? value, bool indented = false)
    {
        var json = new JsonText(indented);
        json.Write(value);
        return json._text;
    }

    private void Write(object? value)
    {
        CheckLength();
        switch (value)
        {
            case null: _text.Append("null"); break;
            case bool flag: _text.Append(flag ? "true" : "false"); break;
            case string text: WriteString(text); break;
            case double number when !double.IsFinite(number):
                var shown = number.ToString(CultureInfo.InvariantCulture);
                throw new NotJsonException(
                    new("conversion", $"{Path()} is {shown}, which JSON cannot hold. Return it as a string or as null."));
            case double or int or long or BigInteger:
                _text.Append(((IFormattable)value).ToString(null, CultureInfo.InvariantCulture));
                break;
            case DateTimeOffset date:
                WriteString(date.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture));
                break;
            case byte[] bytes: WriteString(Convert.ToBase64String(bytes)); break;
            case IReadOnlyDictionary<string, object?> members:
                WriteAll('{', members.Select(member => ((string?)member.Key, member.Value)), '}');
                break;
            case IEnumerable<object?> items: WriteAll('[', items.Select(item => ((string?)null, item)), ']'); break;
            case JsonElement input: WriteInput(input); break;
            default: throw new NotJsonException(new("conversion", $"{Path()} is a {value.GetType().Name}, which JSON cannot hold."));
        }
    }

    /// <summary>A part of the arguments or globals that the function returned as it was.</summary>
    private void WriteInput(JsonElement input)
    {
        if (input.ValueKind == JsonValueKind.Object) WriteAll('{', MembersOf(input), '}');
        else if (input.ValueKind == JsonValueKind.Array) Write(input.EnumerateArray().Cast<object?>());
        else _text.Append(Terminal.Harmless(input.GetRawText()));
    }

    private void WriteAll(char open, IEnumerable<(string? Key, object? Value)> entries, char close)
    {
        _text.Append(open);
        var count = 0;
        foreach (var (key, value) in entries)
        {
            if (count > 0) _text.Append(',');
            _path.Add(key ?? (object)count);
            BreakLine();
            if (key is not null)
            {
                WriteString(key);
                _text.Append(_indented ? ": " : ":");
            }

            Write(value);
            _path.RemoveAt(_path.Count - 1);
            count++;
        }

        if (count > 0) BreakLine();
        _text.Append(close);
    }

    private void WriteString(string text)
    {
        _text.Append('"');
        for (var at = 0; at < text.Length; at++)
        {
            var c = text[at];
            if (char.IsSurrogatePair(text, at)) _text.Append(c).Append(text[++at]);
            else if (c is '"' or '\\') _text.Append('\\').Append(c);
            else if (c is '\n' or '\t') _text.Append(c == '\n' ? "\\n" : "\\t");
            else if (Terminal.IsHarmful(c) || char.IsSurrogate(c)) _text.Append(Terminal.Escaped(c));
            else _text.Append(c);
            CheckLength();
        }

        _text.Append('"');
    }

    private void BreakLine()
    {
        if (_indented) _text.Append('\n').Append(' ', 2 * Math.Min(_path.Count, MaxIndent));
    }

    private void CheckLength()
    {
        if (_text.Length > MaxLength)
        {
            throw new NotJsonException(new("output", $"As JSON, the result is longer than {MaxLength} characters."));
        }
    }

    private static IEnumerable<(string?, object?)> MembersOf(JsonElement input) =>
        input.EnumerateObject().Select(member => ((string?)member.Name, (object?)member.Value));

    private string Path() => "result" + string.Concat(_path.Select(step => step is string key ? $".{key}" : $"[{step}]"));
}

internal sealed class NotJsonException(Failure failure) : Exception(failure.Message)
{
    public Failure Failure { get; } = failure;
}
