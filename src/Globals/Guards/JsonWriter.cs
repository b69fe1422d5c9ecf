using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// Our <c>JSON.stringify</c>. Shared children make the text exponentially longer than the value, so each piece is polled and
/// reserved.
/// </summary>
internal sealed class JsonWriter(Sandbox sandbox, TextBuilder text, JsValue? replacer, List<JsValue>? onlyKeys, string gap)
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly JsString ToJson = new("toJSON");
    private static readonly SearchValues<char> Special =
        SearchValues.Create(['"', '\\', .. Enumerable.Range(0, 32).Concat(Enumerable.Range(0xD800, 0x800)).Select(c => (char)c)]);
    private readonly List<ObjectInstance> _open = [];

    public static JsValue Stringify(Guard guard, JsValue self, JsValue[] arguments)
    {
        var replacer = arguments.At(1) is { TakesCalls: true } given ? given : null;
        var onlyKeys = replacer is null && arguments.At(1).IsAnyArray ? KeyList(guard.Sandbox, (ObjectInstance)arguments[1]) : null;
        var gap = GapFor(arguments.At(2));
        using var text = new TextBuilder(guard.Sandbox);
        var writer = new JsonWriter(guard.Sandbox, text, replacer, onlyKeys, gap);
        var root = new JsObject(guard.Engine);
        if (replacer is not null) root.CreateDataProperty(JsString.Empty, arguments.At(0));
        if (writer.Resolve(root, JsString.Empty, arguments.At(0)) is not { } value) return JsValue.Undefined;
        writer.Write(value);
        return text.Finish();
    }

    /// <summary>An object's own enumerable string keys.</summary>
    public static List<JsValue> KeysOf(Sandbox sandbox, ObjectInstance owner)
    {
        if (owner is not JsObject) sandbox.Reserve(Growth.IndexCount(owner) * Growth.BytesPerKey);
        var keys = owner.GetOwnPropertyKeys(Types.String);
        if (owner.HasSharedShape) return keys;
        return keys.FindAll(key => key is not JsSymbol && owner.ProbeOwnProperty(key) == OwnPropertyProbe.Enumerable);
    }

    private static List<JsValue> KeyList(Sandbox sandbox, ObjectInstance list)
    {
        var (items, seen, keys) = (ArrayLike.ToRead(list), new HashSet<string>(), new List<JsValue>());
        for (ulong i = 0, length = items.ReadLength(); i < length; i++)
        {
            sandbox.Poll();
            var item = items.Get(i);
            if (item is not (JsString or JsNumber or { BoxedString: not null } or { IsBoxedNumber: true })) continue;
            var key = TypeConverter.ToString(item);
            if (seen.Add(key)) keys.Add(key);
        }

        return keys;
    }

    private static string GapFor(JsValue space) => space switch
    {
        JsNumber or { IsBoxedNumber: true } => new(' ', (int)Math.Clamp(TypeConverter.ToIntegerOrInfinity(space), 0, 10)),
        JsString or { BoxedString: not null } => TypeConverter.ToString(space) is var gap && gap.Length > 10 ? gap[..10] : gap,
        _ => "",
    };

    /// <summary>Applies <c>toJSON</c> and the replacer. Null for a value that JSON leaves out.</summary>
    private JsValue? Resolve(ObjectInstance holder, JsValue key, JsValue value)
    {
        sandbox.Poll();
        if (replacer is null && value is JsNumber or JsString) return value;
        if (value is ObjectInstance or JsBigInt && value.GetMember(sandbox.Realm, ToJson) is { TakesCalls: true } toJson)
        {
            value = toJson.CallDirectly(value, key.ToScriptString());
        }

        if (replacer is not null) value = replacer.CallDirectly(holder, key.ToScriptString(), value);
        return value switch
        {
            JsString or JsNumber or JsObject or JsArray => value,
            { IsBoxedNumber: true } => JsNumber.Create(TypeConverter.ToNumber(value)),
            { BoxedString: not null } => value.ToScriptString(),
            { BoxedBoolean: { } flag } => flag,
            JsBigInt or { BoxedBigInt: not null } => throw sandbox.TypeError("Do not know how to serialize a BigInt"),
            _ => value is JsUndefined or JsSymbol || value.IsCallable() ? null : value,
        };
    }

    private void Write(JsValue value)
    {
        if (value is JsString content) Quote(content.ToString());
        else if (value is JsNumber number) WriteNumber(number.Value);
        else if (JsonSource.RawTextOf(value) is { } raw) text.Append(raw);
        else if (value is ObjectInstance container) WriteContainer(container);
        else text.Append(value is JsBoolean flag ? flag.Value ? "true" : "false" : "null");
    }

    private void WriteNumber(double number)
    {
        Span<char> digits = stackalloc char[12];
        var whole = (int)number;
        if (whole == number && whole.TryFormat(digits, out var length, default, Invariant)) text.Append(digits[..length]);
        else text.Append(double.IsFinite(number) ? number.ToScriptText() : "null");
    }

    private void WriteContainer(ObjectInstance container)
    {
        sandbox.EnsureStack();
        foreach (var outer in _open)
        {
            if (ReferenceEquals(outer, container)) throw sandbox.TypeError("Converting circular structure to JSON");
        }

        _open.Add(container);
        var isArray = container.IsAnyArray;
        text.Append(isArray ? '[' : '{');
        var isEmpty = isArray ? WriteElements(container) : WriteMembers(container);
        _open.RemoveAt(_open.Count - 1);
        if (!isEmpty) BreakLine();
        text.Append(isArray ? ']' : '}');
    }

    private bool WriteElements(ObjectInstance array)
    {
        var items = ArrayLike.ToRead(array);
        var length = items.ReadLength();
        for (ulong i = 0; i < length; i++)
        {
            if (i > 0) text.Append(',');
            BreakLine();
            Write(Resolve(array, i, items.Get(i)) ?? JsValue.Null);
        }

        return length == 0;
    }

    private bool WriteMembers(ObjectInstance owner)
    {
        var isEmpty = true;
        var members = onlyKeys is null ? new ShapedMembers(owner) : default;
        var keys = members.Keys ?? (ReadOnlySpan<JsValue>)CollectionsMarshal.AsSpan(onlyKeys ?? KeysOf(sandbox, owner));
        for (var slot = 0; slot < keys.Length; slot++)
        {
            var key = keys[slot];
            if (Resolve(owner, key, members.Read(owner, slot, key)) is not { } value) continue;
            if (!isEmpty) text.Append(',');
            isEmpty = false;
            BreakLine();
            Quote(key.ToString());
            text.Append(':');
            if (gap.Length > 0) text.Append(' ');
            Write(value);
        }

        return isEmpty;
    }

    private void BreakLine()
    {
        if (gap.Length == 0) return;
        text.Append('\n');
        for (var level = 0; level < _open.Count; level++) text.Append(gap);
    }

    private void Quote(ReadOnlySpan<char> rest)
    {
        text.Append('"');
        while (rest.IndexOfAny(Special) is >= 0 and var at)
        {
            sandbox.Poll();
            var isPair = at + 1 < rest.Length && char.IsSurrogatePair(rest[at], rest[at + 1]);
            text.Append(rest[..(isPair ? at + 2 : at)]);
            if (!isPair) text.Append(Escape(rest[at]));
            rest = rest[(at + (isPair ? 2 : 1))..];
        }

        text.Append(rest);
        text.Append('"');
    }

    private static string Escape(char c) => c switch
    {
        '"' => "\\\"",
        '\\' => @"\\",
        '\b' => @"\b",
        '\f' => @"\f",
        '\n' => @"\n",
        '\r' => @"\r",
        '\t' => @"\t",
        _ => $"\\u{(int)c:x4}",
    };
}
