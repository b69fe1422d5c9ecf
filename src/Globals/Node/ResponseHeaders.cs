using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>The reading half of the web's <c>Headers</c>, over a hidden object of lowercase names.</summary>
internal sealed class ResponseHeaders
{
    private const int MaxNameLength = 1 << 16;
    private readonly Sandbox _sandbox;
    private readonly JsObject _prototype;

    public ResponseHeaders(Sandbox sandbox)
    {
        (_sandbox, _prototype) = (sandbox, new(sandbox.Engine));
        sandbox.DefineMethod(_prototype, "get", Find);
        sandbox.DefineMethod(_prototype, "has", (headers, arguments) => !Find(headers, arguments).IsNull());
        DefineIterator("keys", table => table.ListKeys());
        DefineIterator("values", table => table.ListValues());
        DefineIterator("entries", table => table.ListEntries());
        DefineIterator(GlobalSymbolRegistry.Iterator, table => table.ListEntries());
        sandbox.DefineMethod(_prototype, "forEach", (headers, arguments) =>
        {
            if (!arguments.At(0).IsCallable()) throw sandbox.BadArgument("forEach needs a function.");
            var table = (ObjectInstance)headers.Slot;
            foreach (var name in table.GetOwnPropertyKeys())
            {
                sandbox.Poll();
                sandbox.EnsureStack();
                arguments[0].CallDirectly(arguments.At(1), [table.Get(name), name, headers]);
            }

            return JsValue.Undefined;
        });

        void DefineIterator(JsValue name, Func<ObjectInstance, JsArray> list) =>
            sandbox.DefineMethod(_prototype, name, (headers, _) => ListIterator.Over(list((ObjectInstance)headers.Slot)));
    }

    public SlotObject Create(IEnumerable<string[]> pairs)
    {
        var table = new JsObject(_sandbox.Engine);
        foreach (var pair in pairs.OrderBy(pair => pair[0], StringComparer.OrdinalIgnoreCase))
        {
            table.CreateDataProperty(pair[0].ToLowerInvariant(), pair[1]);
        }

        return new(_prototype, table);
    }

    private static JsValue Find(SlotObject headers, JsValue[] arguments)
    {
        var name = TypeConverter.ToString(arguments.At(0));
        return name.Length > MaxNameLength ? JsValue.Null
            : ((ObjectInstance)headers.Slot).GetOwnProperty(name.ToLowerInvariant()).Value is JsString value ? value
            : JsValue.Null;
    }
}
