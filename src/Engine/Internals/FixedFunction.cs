using Jint;
using Jint.Native.Function;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Engines;

/// <summary>A function that takes no new properties, with a fixed name and a length of zero.</summary>
internal abstract class FixedFunction : Function
{
    protected FixedFunction(Engine engine, Realm realm, string name) : base(engine, realm, null)
    {
        _prototype = realm.Intrinsics.Function.PrototypeObject;
        _nameDescriptor = new(name, PropertyFlag.AllForbidden);
        _length = PropertyDescriptor.AllForbiddenDescriptor.NumberZero;
        Extensible = false;
    }
}
