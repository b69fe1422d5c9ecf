using System.Globalization;
using System.Text;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// Guards for built-ins whose string can be much longer than their input. Each converts the arguments in the
/// built-in's own order, reserves, and hands the converted values on, so that no conversion runs twice.
/// </summary>
internal static class StringGuards
{
    /// <summary>Putting combining marks in order takes time by the square of their number. Real text has a handful in a row.</summary>
    private const int MaxMarksInARow = 1024;

    public static string Receiver(Guard guard, JsValue self) => self is JsString text ? text.ToString()
        : self.IsNullish ? throw guard.Sandbox.TypeError($"String.prototype.{guard.Original.OwnName} called on null or undefined")
        : TypeConverter.ToString(self);

    public static JsValue Repeat(Guard guard, JsValue self, JsValue[] arguments)
    {
        var text = Receiver(guard, self);
        var count = TypeConverter.ToIntegerOrInfinity(arguments.At(0));
        ReserveLength(guard, text.Length * count);
        return text.Length == 0 && count is >= 0 and < double.PositiveInfinity ? JsString.Empty : guard.CallOriginal(text, count);
    }

    public static JsValue Pad(Guard guard, JsValue self, JsValue[] arguments)
    {
        var text = Receiver(guard, self);
        var length = TypeConverter.ToLength(arguments.At(0));
        if (length <= (ulong)text.Length) return text;
        var filler = arguments.At(1).IsUndefined() ? " " : TypeConverter.ToString(arguments[1]);
        if (filler.Length > 0) ReserveLength(guard, length);
        return guard.CallOriginal(text, (double)length, filler);
    }

    public static JsValue Normalize(Guard guard, JsValue self, JsValue[] arguments)
    {
        var text = Receiver(guard, self);
        var form = arguments.At(0).IsUndefined() ? "NFC" : TypeConverter.ToString(arguments[0]);

        // The most that one character decomposes into.
        ReserveExpansion(guard, text, 1, form.Contains('K') ? 18 : 4);
        CheckMarks(guard.Sandbox, text);
        return guard.CallOriginal(text, form);
    }

    /// <summary>Each quotation mark of the attribute becomes six characters.</summary>
    public static JsValue WithAttribute(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (text, attribute) = (Receiver(guard, self), TypeConverter.ToString(arguments.At(0)));
        ReserveLength(guard, text.Length + attribute.Length + 5.0 * attribute.AsSpan().Count('"'));
        return guard.CallOriginal(text, attribute);
    }

    /// <summary>A character becomes up to three bytes, and each byte three characters.</summary>
    public static JsValue Encode(Guard guard, JsValue self, JsValue[] arguments)
    {
        var text = TypeConverter.ToString(arguments.At(0));
        ReserveExpansion(guard, text, 3, 9);
        return guard.CallOriginal(self, text);
    }

    public static JsValue Escape(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (arguments is [JsString text, ..]) ReserveExpansion(guard, text.ToString(), 4, 6);
        return guard.CallOriginal(self, arguments);
    }

    public static JsValue Decode(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (arguments is [JsString text, ..]) ReserveLength(guard, text.Length);
        return guard.CallOriginal(self, arguments);
    }

    /// <summary>Putting marks in order compares each with those before it in its run, and cannot be interrupted.</summary>
    public static void CheckMarks(Sandbox sandbox, string text)
    {
        if (text.Length <= MaxMarksInARow || Ascii.IsValid(text)) return;
        var run = 0;
        var comparisonsLeft = MaxMarksInARow * MaxMarksInARow / 2 + 4L * text.Length;
        foreach (var rune in text.EnumerateRunes())
        {
            sandbox.Poll();
            var isMark = Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark
                || rune.Value is 0xFF9E or 0xFF9F;
            run = isMark ? run + 1 : 0;
            if (run > MaxMarksInARow) throw sandbox.RangeError($"The text has more than {MaxMarksInARow} combining marks in a row.");
            comparisonsLeft -= run;
            if (comparisonsLeft < 0) throw sandbox.RangeError("The text has too many long runs of combining marks.");
        }
    }

    /// <summary>A length that no string can have is left to the built-in, whose <c>RangeError</c> a script may catch.</summary>
    private static void ReserveLength(Guard guard, double length) =>
        guard.Sandbox.Reserve(length <= JsString.GreatestLength ? 2 * length : 0);

    private static void ReserveExpansion(Guard guard, string text, int forAscii, int forOthers)
    {
        if (text.Length < 512) return;
        long length = 0;
        foreach (var c in text) length += char.IsAsciiLetterOrDigit(c) ? 1 : char.IsAscii(c) ? forAscii : forOthers;
        guard.Sandbox.Reserve(2.0 * length);
    }
}
