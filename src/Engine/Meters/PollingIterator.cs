using Jint.Native;
using Jint.Native.Iterator;
using Jint.Native.Object;

namespace Jailed.Engines;

/// <summary>Stands in for one of Jint's own iterators, and polls at each step.</summary>
internal sealed class PollingIterator : IteratorInstance
{
    private readonly MeteredEngine _call;
    private readonly IteratorInstance _inner;

    private PollingIterator(MeteredEngine call, IteratorInstance inner) : base(call.Engine) =>
        (_call, _inner, _prototype) = (call, inner, inner._prototype);

    public static JsValue Around(MeteredEngine call, JsValue iterator) => new PollingIterator(call, (IteratorInstance)iterator);

    public override bool TryIteratorStep(out ObjectInstance nextItem)
    {
        _call.Poll();
        return _inner.TryIteratorStep(out nextItem);
    }
}
