using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>An object whose <c>Get</c> is asked at every read. Jint caches nothing about it.</summary>
internal abstract class ExoticObject(Engine engine)
    : ObjectInstance(engine, ObjectClass.Object, InternalTypes.Object | InternalTypes.ExoticGet)
{
    /// <summary>What <c>Array.isArray</c> answers.</summary>
    public virtual bool ActsAsArray => false;

    public sealed override bool IsArray() => ActsAsArray;
}

/// <summary>An exotic object with a fixed prototype, which is an array to all of Jint or to none of it.</summary>
internal abstract class ExoticView(Engine engine) : ExoticObject(engine)
{
    public sealed override bool IsArrayLike => ActsAsArray;

    /// <summary>The length as Jint's array methods read it.</summary>
    protected virtual uint ArrayLength => base.GetLength();

    public sealed override uint GetLength() => ArrayLength;

    public sealed override bool SetPrototypeOf(JsValue value) => throw PrototypeRefusal();

    protected abstract Exception PrototypeRefusal();

    /// <summary>Carries out a write for which this object is only a prototype, on the receiver.</summary>
    protected bool SetOnReceiver(JsValue property, JsValue value, JsValue receiver) =>
        OrdinarySetWithOwnDescriptor(property, value, receiver, _marker);
}
