using Jailed.HostValues;
using Jint.Native;
using Jint.Native.Object;

namespace Jailed.Globals;

/// <summary>An object's properties and fields, or those that a <see cref="JailExposure"/> lists.</summary>
internal sealed class RecordView(HostBridge bridge, object target, ObjectShape shape, in Place place) : HostView(bridge, target, shape, place)
{
    public override bool IsImmutable => Shape is { Type.IsAnonymous: true, IsListed: false };

    protected override object Receiver => Shape.IsListed ? ((JailExposure)Target).Target : Target;

    /// <summary>For an object that is passed directly as a global.</summary>
    public void AllowMethods() => Shape = Shape.IsListed ? Shape : Shape.Type.AsGlobal;

    protected override bool TryRead(JsValue key, out JsValue value)
    {
        var index = Shape.IndexOf(key.ToString());
        if (index < 0)
        {
            value = Undefined;
            return false;
        }

        var member = Shape.Members[index];
        value = member is { IsStored: true, ReadNumber: { } readNumber } ? JsNumber.Create(readNumber(Receiver)) : Read(member, index);
        return true;
    }

    protected override OwnPropertyProbe Probe(JsValue key) => Shape.IndexOf(key.ToString()) < 0 ? OwnPropertyProbe.Missing : OwnPropertyProbe.Enumerable;

    protected override List<JsValue> Keys() => InKeyOrder(Shape.Members.Select(member => member.Name));

    protected override void Write(JsValue key, JsValue value)
    {
        var index = Shape.IndexOf(key.ToString());
        var member = index < 0 ? throw Refusal(key, Shape.IsListed ? "the host's JailExposure does not list it" : "the host's object has no such property") : Shape.Members[index];
        if (!member.CanWrite || Shape.Type.IsValueType)
        {
            throw Refusal(key, member.CanWrite ? "it is part of a struct, so the write would be lost" : "it has no public setter");
        }

        var replaced = member.IsStored && member.Type == typeof(string) ? member.GetValue(Receiver) : null;
        var converted = ToHost(key, value, member.Type, replaced, member.RefusesNull);
        Bridge.Gate.Run((member, Receiver, converted), static write => write.member.SetValue(write.Receiver, write.converted), Place.Child(this, member.Name, index));
    }

    private JsValue Read(DataMember member, int index)
    {
        if (member is { Read: null, ReadNumber: null })
        {
            Bridge.Gate.Prepare(member, static member => member.Compile(), Place);
        }

        var place = Place.Child(this, member.Name, index);
        return member.ReadNumber is { } readNumber ? JsNumber.Create(Bridge.Gate.Run(Receiver, readNumber, place))
            : member.IsStored ? Bridge.ToScript(member.Read!(Receiver), place) : Bridge.ReadToScript(Bridge.Gate.Run(Receiver, member.Read!, place), place);
    }
}
