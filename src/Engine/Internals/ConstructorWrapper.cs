using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Engines;

/// <summary>Stands in for a built-in constructor, with its properties and its prototype.</summary>
internal abstract class ConstructorWrapper : Function, IConstructor
{
    protected ConstructorWrapper(Engine engine, Realm realm, Function original) : base(engine, realm, null)
    {
        (Original, _prototype) = (original, original._prototype);
        _type |= InternalTypes.ExoticGet;
    }

    public Function Original { get; }

    public override bool IsConstructor => Original.IsConstructor;

    public abstract ObjectInstance Construct(JsValue[] arguments, JsValue newTarget);

    public override PropertyDescriptor GetOwnProperty(JsValue property) => Original.GetOwnProperty(property);

    public override void SetOwnProperty(JsValue property, PropertyDescriptor desc) => Original.SetOwnProperty(property, desc);

    public override void RemoveOwnProperty(JsValue property) => Original.RemoveOwnProperty(property);

    public override List<JsValue> GetOwnPropertyKeys(Types types = Types.String | Types.Symbol) => Original.GetOwnPropertyKeys(types);

    public override IEnumerable<KeyValuePair<JsValue, PropertyDescriptor>> GetOwnProperties() => Original.GetOwnProperties();

    public override bool HasNoEnumerableOwnStringKeys() => false;

    public override string ToString() => Original.ToString();
}
