using Jint.Native;
using Jint.Native.Iterator;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>One pass over an iterator, as Jint's own loops make it.</summary>
internal readonly struct Iteration
{
    private readonly IteratorInstance _iterator;

    private Iteration(IteratorInstance iterator) => _iterator = iterator;

    /// <summary>What to pin.</summary>
    public ObjectInstance Object => _iterator;

    /// <summary>Starts a pass. Give the iterable's <c>Symbol.iterator</c> if it was read already.</summary>
    public static Iteration Of(Realm realm, JsValue iterable, JsValue? method = null) =>
        new(iterable.GetIterator(realm, method: (ICallable?)method));

    public static Iteration Continue(ObjectInstance iterator) => new(new IteratorInstance.ObjectIterator(iterator));

    /// <summary>Gives the object that <c>next</c> returned, with its value still unread.</summary>
    public bool TryStep(out ObjectInstance step) => _iterator.TryIteratorStep(out step);

    /// <summary>Null at the end. Over an array, it makes no object for a step.</summary>
    public JsValue? NextValue() => _iterator.TryStepValue(out var value) ? value : null;

    public void CloseAfterError() => _iterator.Close(CompletionType.Throw);
}
