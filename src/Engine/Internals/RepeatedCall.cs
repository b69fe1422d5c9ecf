using System.Runtime.CompilerServices;
using Jint;
using Jint.Native;

namespace Jailed.Engines;

/// <summary>A callback that is called for each element, with no new list of arguments each time.</summary>
/// <param name="engine">The engine whose pool lends the list.</param>
/// <param name="callback">A value that takes calls.</param>
/// <param name="last">A third argument for every call, or null.</param>
internal readonly struct RepeatedCall(Engine engine, JsValue callback, JsValue? last = null)
{
    private readonly CallbackInvoker _invoker = CallbackInvoker.Rent(engine, (ICallable)callback, last is null ? 2 : 3, last);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public JsValue Call(JsValue self, JsValue element, JsValue index) => _invoker.Call(self, element, index);

    /// <summary>Gives the list back. After a throw it is left to the collector.</summary>
    public void Finish() => _invoker.Return();
}
