using System.Diagnostics.CodeAnalysis;
using Jint;
using Jint.Native;
using Jint.Native.Iterator;
using Jint.Native.Object;

namespace Jailed.Engines;

/// <summary>An iterator of ours that looks like an array's. Jint's loops step it with no result objects.</summary>
internal abstract class ListIterator(Engine engine) : IteratorInstance(engine)
{
    /// <summary>The built-in iterator over an array's elements.</summary>
    public static ObjectInstance Over(JsArray array) =>
        array.Engine.Intrinsics.ArrayIteratorPrototype.Construct(array, ArrayIteratorType.Value);

    /// <summary><c>{ value, done }</c>.</summary>
    public static ObjectInstance Result(Engine engine, JsValue value, bool isDone) =>
        new IteratorResult(engine, value, isDone ? JsBoolean.True : JsBoolean.False);

    public sealed override bool TryIteratorStep(out ObjectInstance nextItem)
    {
        var found = TryNext(out var value);
        nextItem = Result(_engine, value ?? Undefined, isDone: !found);
        return found;
    }

    public sealed override bool TryStepValue([NotNullWhen(true)] out JsValue? value) => TryNext(out value);

    /// <summary>The value must be null at the end.</summary>
    protected abstract bool TryNext([NotNullWhen(true)] out JsValue? value);
}
