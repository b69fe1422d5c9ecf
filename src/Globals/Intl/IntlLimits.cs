using Jailed.Engines;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Neither ICU nor Jint polls in a locale-aware function, so its inputs have a size.</summary>
internal static class IntlLimits
{
    private const int MaxOptionLength = 1024;
    private const int MaxTextLength = 1 << 16;
    private const int ItemCost = 16;

    /// <summary>Returns a value that is not too long for a locale, an option or a number.</summary>
    public static JsValue Cap(Sandbox sandbox, JsValue value) => value switch
    {
        JsString { Length: > MaxOptionLength } => throw TooLong(sandbox, MaxOptionLength),
        JsBigInt number when number.Value.GetBitLength() > 3 * MaxOptionLength => throw TooLong(sandbox, MaxOptionLength),
        _ => value,
    };

    /// <summary>Converts a value to a name or a code.</summary>
    public static string Word(Sandbox sandbox, JsValue value) => Cap(sandbox, Cap(sandbox, value).ToScriptString()).ToString();

    /// <summary>Converts a value to a text that is to be compared, split or changed.</summary>
    public static string Text(Sandbox sandbox, JsValue value)
    {
        var converted = value.ToScriptString();
        if (converted.Length > MaxTextLength) throw TooLong(sandbox, MaxTextLength);
        var text = converted.ToString();
        StringGuards.CheckMarks(sandbox, text);
        return text;
    }

    /// <summary>Reads the strings of a list that is to be formatted.</summary>
    public static List<string> Items(Guard guard, JsValue iterable)
    {
        var (items, size) = (new List<string>(), 0L);
        if (iterable is JsUndefined) return items;
        IteratorGuards.ForEach(guard.Sandbox, Iteration.Of(guard.Realm, iterable), item =>
        {
            var text = item as JsString ?? throw guard.Sandbox.TypeError("A list to format may hold only strings");
            AddItem(guard.Sandbox, ref size, text.Length);
            items.Add(text.ToString());
        });
        return items;
    }

    /// <summary>Counts one more item towards the size of a list of texts or of locales.</summary>
    public static void AddItem(Sandbox sandbox, ref long size, int length)
    {
        size += ItemCost + length;
        if (size > MaxTextLength) throw TooLong(sandbox, MaxTextLength);
    }

    /// <summary>Each character may become a segment.</summary>
    public static void ReserveSegments(Sandbox sandbox, string text) => sandbox.Reserve(128.0 * text.Length);

    private static JavaScriptException TooLong(Sandbox sandbox, int limit) =>
        sandbox.RangeError($"This locale-aware function takes at most {limit} characters.");
}
