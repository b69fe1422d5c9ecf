using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Guards for searching a string, which at worst takes the product of both lengths.</summary>
internal static class SearchGuards
{
    public static JsValue IndexOf(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (IsQuick(self, arguments)) return guard.CallOriginal(self, arguments);
        var (text, needle) = (StringGuards.Receiver(guard, self), TypeConverter.ToString(arguments.At(0)));
        return TextSearch.Find(guard.Sandbox, text, needle, Position(TypeConverter.ToIntegerOrInfinity(arguments.At(1)), text));
    }

    public static JsValue Includes(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (IsQuick(self, arguments)) return guard.CallOriginal(self, arguments);
        var text = StringGuards.Receiver(guard, self);
        if (arguments.At(0).IsRegExp())
        {
            throw guard.Sandbox.TypeError("First argument to String.prototype.includes must not be a regular expression");
        }

        var needle = TypeConverter.ToString(arguments.At(0));
        return TextSearch.Find(guard.Sandbox, text, needle, Position(TypeConverter.ToIntegerOrInfinity(arguments.At(1)), text)) >= 0;
    }

    public static JsValue LastIndexOf(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (IsQuick(self, arguments)) return guard.CallOriginal(self, arguments);
        var (text, needle) = (StringGuards.Receiver(guard, self), TypeConverter.ToString(arguments.At(0)));
        var position = TypeConverter.ToNumber(arguments.At(1));
        return TextSearch.FindLast(guard.Sandbox, text, needle, double.IsNaN(position) ? text.Length : Position(position, text));
    }

    public static JsValue Split(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (self.IsNullish || (self is JsString { Length: < 1 << 14 } && IsQuick(self, arguments)))
        {
            return guard.CallOriginal(self, arguments);
        }

        var (separator, limit) = (arguments.At(0), arguments.At(1));
        if (separator is ObjectInstance splitter && splitter.MethodAt(GlobalSymbolRegistry.Split) is { } split)
        {
            return split.CallDirectly(splitter, self, limit);
        }

        var text = TypeConverter.ToString(self);
        var most = limit.IsUndefined() ? uint.MaxValue : TypeConverter.ToUint32(limit);
        var needle = TypeConverter.ToString(separator);
        var parts = new JsArray(guard.Engine);
        using var pin = new Pin(guard.Sandbox, parts);
        for (var start = 0; parts.Length < most && start <= text.Length - (needle.Length == 0 ? 1 : 0);)
        {
            guard.Sandbox.Poll();
            var end = separator.IsUndefined() ? -1 : needle.Length == 0 ? start + 1 : TextSearch.Find(guard.Sandbox, text, needle, start);
            parts.Push(end == start + 1 ? (JsValue)text[start] : JsString.Create(text[start..(end < 0 ? text.Length : end)]));
            if (end < 0) break;
            start = end + needle.Length;
        }

        return parts;
    }

    private static bool IsQuick(JsValue self, JsValue[] arguments) =>
        self is JsString text && arguments is [JsString needle, ..] && (long)text.Length * needle.Length <= TextSearch.WindowWork;

    private static int Position(double position, string text) => (int)Math.Clamp(position, 0, text.Length);
}
