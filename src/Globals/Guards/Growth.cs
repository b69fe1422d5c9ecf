using System.Runtime.InteropServices;
using System.Text;
using Jailed.Engines;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>The checks behind the checkpoints: what an operator, a template, a spread or a <c>for…in</c> may make.</summary>
internal static class Growth
{
    /// <summary>A key's string, its wrapper and its place in a list or two.</summary>
    public const int BytesPerKey = 96;
    private const int ShortText = 128;
    private const int LongText = 16 << 10;
    private const int MaxPrototypeChain = 1000;
    private const int MaxAccessorName = 1 << 16;
    private static readonly JsSymbol Absent = PropertyKeys.NewSymbol("absent");

    public static JsValue Check(Sandbox sandbox, JsValue value)
    {
        sandbox.Poll();
        if (value is JsString { Length: >= LongText } text) CheckText(sandbox, text);
        else if (value is JsBigInt number) BigIntGuards.CheckSize(sandbox, number);
        return value;
    }

    public static JsValue ToText(Sandbox sandbox, JsValue value)
    {
        if (value is JsString or JsNumber) return value;
        sandbox.Poll();
        return value.ToScriptString();
    }

    /// <summary>A template's parts, of which only the last can still be an object.</summary>
    public static JsValue Join(Sandbox sandbox, JsValue[] parts)
    {
        Span<char> buffer = stackalloc char[ShortText];
        var used = 0;
        for (var index = 0; index < parts.Length; index++)
        {
            var piece = TypeConverter.ToString(parts[index]);
            if (!piece.TryCopyTo(buffer[used..])) return JoinLong(sandbox, [new(buffer[..used]), piece], parts.AsSpan(index + 1));
            used += piece.Length;
        }

        return JsString.Create(new string(buffer[..used]));
    }

    /// <summary>Reserves for a spread, together with the earlier spreads of the same list.</summary>
    public static JsValue Spread(Sandbox sandbox, JsValue value, bool isLater, ref double bytesSoFar)
    {
        if (value is not JsArray { IsPlain: true })
        {
            // Jint says what is not iterable only of an object.
            if (value.Type is Types.Undefined or Types.Null) return sandbox.NewObject(prototype: null);
            CheckPrototypeChain(sandbox, value);
        }

        bytesSoFar = (isLater ? bytesSoFar : 0) + BytesToList(value);
        sandbox.Reserve(bytesSoFar);
        return value;
    }

    /// <summary>The bytes of a list of a value's elements, where its length can be read with no side effect.</summary>
    public static double BytesToList(JsValue value) => value switch
    {
        JsArray array => 8.0 * array.Length,
        JsTypedArray view => (view.ElementSize == 1 ? 8.0 : 32.0) * view.Length,
        JsString text => (text.Length < LongText || Ascii.IsValid(text.ToString()) ? 8.0 : 64.0) * text.Length,
        { BoxedString: { } boxed } => BytesToList(boxed),
        JsSet set => 8.0 * set.Size,
        JsMap map => 128.0 * map.Size,
        _ => 0,
    };

    /// <summary>Reserves for listing the keys of a value and of its prototypes.</summary>
    public static JsValue Keys(Sandbox sandbox, JsValue value)
    {
        CheckPrototypeChain(sandbox, value);
        var keys = IndexCount(value);
        for (var owner = (value as ObjectInstance)?.StoredPrototype; owner is not null; owner = owner.StoredPrototype)
        {
            keys += IndexCount(owner);
        }

        sandbox.Reserve(keys * BytesPerKey);
        return value;
    }

    /// <summary>The keys that a value has without storing them. Stored keys cost no more to list than they did to make.</summary>
    public static double IndexCount(JsValue value) => value switch
    {
        JsString text => text.Length,
        { BoxedString: { } boxed } => boxed.Length,
        JsTypedArray view => view.Length,
        JsArray array => array.Slots is { } dense ? Math.Min(dense.Length, array.Length) : array.SparseCount,
        { ProxyTarget: { IsProxy: false } target } => IndexCount(target),
        _ => 0,
    };

    /// <summary>An index that only something too long to copy key by key has.</summary>
    public static JsValue FarIndex(Sandbox sandbox) => JsNumber.Create(Math.Min(sandbox.Settings.MemoryLimit / BytesPerKey, int.MaxValue));

    public static JsValue Rest(Sandbox sandbox, JsValue valueAtFarIndex)
    {
        if (valueAtFarIndex is JsNumber or JsBigInt or JsString { Length: 1 }) sandbox.Reserve(sandbox.Settings.MemoryLimit + 1.0);
        return Absent;
    }

    public static JsValue AccessorName(Sandbox sandbox, JsValue value)
    {
        var key = TypeConverter.ToPropertyKey(value);
        return key is JsString { Length: > MaxAccessorName }
            ? throw sandbox.RangeError($"The name of an accessor may have at most {MaxAccessorName} characters.")
            : key;
    }

    /// <summary>Jint polls a built-in's loop every 10,000 turns, and each turn can search the whole chain.</summary>
    public static void CheckPrototypeChain(Sandbox sandbox, JsValue value)
    {
        var length = 0;
        for (var owner = value as ObjectInstance; owner is not null; owner = owner.StoredPrototype)
        {
            if (++length > MaxPrototypeChain)
            {
                throw sandbox.RangeError($"An object with more than {MaxPrototypeChain} prototypes cannot be iterated.");
            }
        }
    }

    private static JsValue JoinLong(Sandbox sandbox, List<string> pieces, ReadOnlySpan<JsValue> rest)
    {
        foreach (var part in rest)
        {
            sandbox.Poll();
            pieces.Add(TypeConverter.ToString(part));
        }

        var length = pieces.Sum(piece => (long)piece.Length);
        JsString.RequireLength(sandbox.Realm, length);
        sandbox.Reserve(2.0 * length);
        return Guard.Note(sandbox, JsString.Create(string.Concat(CollectionsMarshal.AsSpan(pieces))));
    }

    private static void CheckText(Sandbox sandbox, JsString text)
    {
        if (!text.IsUnjoined) return;
        if (2.0 * text.Length > sandbox.Settings.MemoryLimit) sandbox.Reserve(2.0 * text.Length);

        // Jint joins the halves when the string is first used, perhaps inside a built-in that uses thousands.
        if (text.Tail is not Tripwire) text.AddTail(new Tripwire(sandbox));
    }

    /// <summary>An empty piece of a lazy string, which polls when the pieces are joined.</summary>
    private sealed class Tripwire(Sandbox sandbox) : JsString("")
    {
        public override string ToString()
        {
            sandbox.Poll();
            return "";
        }
    }
}
