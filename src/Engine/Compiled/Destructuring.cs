using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>What destructuring needs besides reading properties and stepping iterators.</summary>
internal static class Destructuring
{
    public static JsValue ToObject(JsValue source, Frame frame, int index)
    {
        if ((source._type & InternalTypes.Object) != 0) return source;
        var site = frame.Reach(index);
        if (Values.IsNullish(source)) ErrorWording.OnPattern(frame.Engine, site.Node, source);
        return TypeConverter.ToObject(frame.Realm, source);
    }

    public static JsValue Rest(JsValue source, List<JsValue?> takenKeys, Frame frame, int site)
    {
        frame.Reach(site);
        var rest = frame.Realm.Intrinsics.Object.ConstructShapeBuilding();
        ((ObjectInstance)source).CopyDataProperties(rest, [.. takenKeys.OfType<JsValue>()]);
        return rest;
    }
}
