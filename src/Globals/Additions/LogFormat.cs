using System.Text;
using Jailed.Engines;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Makes one line of the arguments of <c>console.log</c>. It stops at a length, and converts no object.</summary>
internal sealed class LogFormat(Sandbox sandbox, int maxLength)
{
    private readonly StringBuilder _text = new();

    private int Room => maxLength - _text.Length;

    public static string Of(Sandbox sandbox, ReadOnlySpan<JsValue> values, int maxLength)
    {
        var format = new LogFormat(sandbox, maxLength);
        using var pin = new Pin(sandbox, format);
        var used = values is [JsString template, _, ..] ? format.Substitute(template.ToString(), values) : 0;
        for (var i = used; i < values.Length && format.Room > 0; i++)
        {
            if (i > 0) format.Append(" ");
            format.WriteUnquoted(values[i]);
        }

        return format._text.ToString();
    }

    /// <summary>Fills in <c>%s</c> and its kin, and returns how many values that took.</summary>
    private int Substitute(ReadOnlySpan<char> template, ReadOnlySpan<JsValue> values)
    {
        var used = 1;
        while (Room > 0 && template.IndexOf('%') is >= 0 and var at && at + 1 < template.Length)
        {
            var (kind, takesValue) = (template[at + 1], used < values.Length && "sdifoOjc".Contains(template[at + 1]));
            Append(template[..(takesValue ? at : at + 1)]);
            template = template[(at + (takesValue || kind == '%' ? 2 : 1))..];
            if (!takesValue) continue;
            var value = values[used++];
            if (kind is 'd' or 'i' or 'f' && value is not JsBigInt)
            {
                value = value is ObjectInstance or JsSymbol ? double.NaN : TypeConverter.ToNumber(value);
            }

            if (kind == 's') WriteUnquoted(value);
            else if (kind != 'c') Write(kind == 'i' && value is JsNumber number ? Math.Truncate(number.Value) : value);
        }

        Append(template);
        return used;
    }

    private void Append(ReadOnlySpan<char> piece) => _text.Append(piece[..Math.Min(Room, piece.Length)]);

    private void WriteUnquoted(JsValue value)
    {
        if (value is JsString text) Append(text.ToString());
        else Write(value);
    }

    private void Write(JsValue value) => Append(Inspector.Show(sandbox, value, Room));
}
