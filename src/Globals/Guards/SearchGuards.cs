using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Guards for searching a string, which at worst takes the product of both lengths. A long search goes window by window, polling.</summary>
internal static class SearchGuards
{
    /// <summary>The character comparisons between polls: a few milliseconds at worst.</summary>
    private const long WindowWork = 1 << 22;

    public static int Find(Sandbox sandbox, string text, string needle, int start)
    {
        var window = WindowFor(needle);
        for (long from = start; from <= text.Length - needle.Length; from += window)
        {
            sandbox.Poll();
            var found = text.AsSpan((int)from, (int)Math.Min(window + needle.Length - 1, text.Length - from)).IndexOf(needle);
            if (found >= 0) return (int)from + found;
        }

        return -1;
    }

    public static JsValue IndexOf(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (IsQuick(self, arguments)) return guard.CallOriginal(self, arguments);
        var (text, needle) = (StringGuards.Receiver(guard, self), TypeConverter.ToString(arguments.At(0)));
        return Find(guard.Sandbox, text, needle, Position(TypeConverter.ToIntegerOrInfinity(arguments.At(1)), text));
    }

    public static JsValue Includes(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (IsQuick(self, arguments)) return guard.CallOriginal(self, arguments);
        var text = StringGuards.Receiver(guard, self);
        if (arguments.At(0).IsRegExp()) throw guard.Sandbox.TypeError("First argument to String.prototype.includes must not be a regular expression");
        var needle = TypeConverter.ToString(arguments.At(0));
        return Find(guard.Sandbox, text, needle, Position(TypeConverter.ToIntegerOrInfinity(arguments.At(1)), text)) >= 0;
    }

    public static JsValue LastIndexOf(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (IsQuick(self, arguments)) return guard.CallOriginal(self, arguments);
        var (text, needle) = (StringGuards.Receiver(guard, self), TypeConverter.ToString(arguments.At(0)));
        var position = TypeConverter.ToNumber(arguments.At(1));
        var window = WindowFor(needle);
        for (long last = Math.Min(double.IsNaN(position) ? text.Length : Position(position, text), text.Length - needle.Length); last >= 0; last -= window)
        {
            guard.Sandbox.Poll();
            var from = (int)Math.Max(0, last - window + 1);
            var found = text.AsSpan(from, (int)last - from + needle.Length).LastIndexOf(needle);
            if (found >= 0) return from + found;
        }

        return -1;
    }

    public static JsValue Split(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (self.IsNullOrUndefined() || (self is JsString { Length: < 1 << 14 } && IsQuick(self, arguments))) return guard.CallOriginal(self, arguments);
        var (separator, limit) = (arguments.At(0), arguments.At(1));
        if (separator is ObjectInstance splitter && splitter.GetMethod(GlobalSymbolRegistry.Split) is { } split) return split.Call(splitter, self, limit);

        var text = TypeConverter.ToString(self);
        var most = limit.IsUndefined() ? uint.MaxValue : TypeConverter.ToUint32(limit);
        var needle = TypeConverter.ToString(separator);
        var parts = new JsArray(guard.Engine);
        using var pin = new Pin(guard.Sandbox, parts);
        for (var start = 0; parts.Length < most && start <= text.Length - (needle.Length == 0 ? 1 : 0);)
        {
            guard.Sandbox.Poll();
            var end = separator.IsUndefined() ? -1 : needle.Length == 0 ? start + 1 : Find(guard.Sandbox, text, needle, start);
            parts.Push(end == start + 1 ? JsString.Create(text[start]) : JsString.Create(text[start..(end < 0 ? text.Length : end)]));
            if (end < 0) break;
            start = end + needle.Length;
        }

        return parts;
    }

    private static bool IsQuick(JsValue self, JsValue[] arguments) =>
        self is JsString text && arguments is [JsString needle, ..] && (long)text.Length * needle.Length <= WindowWork;

    private static long WindowFor(string needle) => Math.Max(1, WindowWork / Math.Max(1, needle.Length));

    private static int Position(double position, string text) => (int)Math.Clamp(position, 0, text.Length);
}
