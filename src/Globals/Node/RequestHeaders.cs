using Jailed.Capabilities;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>The headers of one <c>fetch</c>, bounded as they are read. The host checks their characters.</summary>
internal sealed class RequestHeaders(Sandbox sandbox)
{
    private const int MaxCount = 256;
    private readonly List<(string Name, string Value)> _headers = [];
    private long _length;

    /// <summary>Each name and then its value.</summary>
    public IEnumerable<string> Words => _headers.SelectMany(header => new[] { header.Name, header.Value });

    /// <summary>Takes an iterable of pairs, or else an object's own enumerable properties.</summary>
    public void Read(JsValue headers)
    {
        if (headers.IsUndefined()) return;
        if (headers is not ObjectInstance given) throw sandbox.BadArgument("headers must be an object or an iterable of pairs.");
        using var pin = new Pin(sandbox, given);
        if (TryIterate(given, AddPair)) return;
        foreach (var key in given.GetOwnPropertyKeys(Types.String))
        {
            sandbox.Poll();
            if (given.GetOwnProperty(key).Enumerable) Add(TextOf(key), TextOf(given.Get(key)));
        }
    }

    public void AddIfMissing(string name, string value)
    {
        if (!_headers.Exists(header => header.Name.Equals(name, StringComparison.OrdinalIgnoreCase))) _headers.Add((name, value));
    }

    private void AddPair(JsValue item)
    {
        List<string> parts = [];
        using var pin = new Pin(sandbox, item);
        if (item is ObjectInstance pair) TryIterate(pair, part => parts.Add(parts.Count < 2 ? TextOf(part) : throw NotAPair()));
        if (parts is not [var name, var value]) throw NotAPair();
        Add(name, value);
    }

    private void Add(string name, string value)
    {
        if (_headers.Count == MaxCount) throw sandbox.BadArgument($"A request may have at most {MaxCount} headers.");
        _headers.Add((name, value));
    }

    private string TextOf(JsValue value)
    {
        var text = TypeConverter.ToString(value);
        _length += text.Length;
        return _length <= FetchRequest.MaxHeadersLength
            ? text
            : throw sandbox.CodedError(sandbox.Intrinsics.TypeError, "ERR_INVALID_ARG_VALUE", FetchRequest.HeadersTooLong);
    }

    /// <summary>False for an object that does not claim to be iterable.</summary>
    private bool TryIterate(ObjectInstance source, Action<JsValue> visit)
    {
        var method = source.Get(GlobalSymbolRegistry.Iterator);
        if (method.IsUndefined() || method.IsNull()) return false;
        if (!method.TakesCalls) throw sandbox.BadArgument("The Symbol.iterator of headers must be a function.");
        var iterator = Iteration.Of(sandbox.Realm, source, method);
        using var pin = new Pin(sandbox, iterator.Object);
        IteratorGuards.ForEach(sandbox, iterator, visit);
        return true;
    }

    private JavaScriptException NotAPair() => sandbox.BadArgument("Each header must be a pair of a name and a value.");
}
