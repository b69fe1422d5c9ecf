using System.Dynamic;
using System.Text.Json.Serialization.Metadata;

namespace Jailed.HostValues;

/// <summary>An object with the keys that the host's JSON API writes for it. Each is converted when it is read.</summary>
internal sealed class SerializedRecord(object target, SerializedLayout layout) : ReflectedObject(target, layout.AsData)
{
    public override int Variant => layout.Variant;

    /// <summary>The listed members, under the names and through the converters of their contract.</summary>
    public static HostObject Of(HostCall call, JailExposure exposure) => call.Prepare<HostObject>(() =>
    {
        var type = exposure.Shape.Type;
        var contract = Presentation.HasContract(type) ? call.Serializer!.ContractOf(KnownTypes.WithoutProxy(type.Type)) : null;
        return contract?.Info.Kind == JsonTypeInfoKind.Object
            ? new Presented(new SerializedRecord(exposure, SerializedLayout.Of(contract, exposure.Shape)), null)
            : new Presented(new HostRecord(exposure, exposure.Shape), typeof(object));
    });

    public override void AllowMethods() => Shape = layout.AsGlobal;

    public override bool IsImmutable(HostCall call) => Reflected is { Type.IsAnonymous: true, IsListed: false };

    public override bool MayReadAhead(HostCall call, HostKey key)
    {
        if (!layout.KeysAreStored || Receiver is DynamicObject) return false;
        if (layout.Find(key.Name) is not { } member) return key.Name is null || layout.ExtensionData is null;
        if (!member.IsStored || Serializer.IsHostCode(member.Property.CustomConverter)) return false;
        return !Presentation.For(call, call.Run(Receiver, member.Read), member.Type).RunsHostCode;
    }

    public override int Count(HostCall call) => Keys(call).Count;

    public override IReadOnlyList<string> Keys(HostCall call)
    {
        if (Shape.Members is { } names) return names;
        var own = layout.Members.Select(member => member.Name).Where(name => Has(call, name));
        var rest = Rest(call) is { } source ? (source as HostDynamic)?.Listed(call) ?? source.Keys(call) : [];
        return [.. (layout.Discriminator is { Key: var name } ? own.Prepend(name) : own).Union(rest)];
    }

    public override bool Has(HostCall call, string name) => layout.Find(name) is { } member
        ? !member.IsConditional || call.Run(Receiver, member.Read) is not Undefined
        : name == layout.Discriminator?.Key || RestWith(call, name) is not null;

    public override Reading Read(HostCall call, HostKey key)
    {
        if (layout.Find(key.Name) is not { } member)
        {
            if (layout.Discriminator is { } named && named.Key == key.Name) return Reading.Stored(named.Value);
            return RestWith(call, key.Name!) is { } rest ? Presentation.Of(call, rest.Read(call, key), typeof(object)) : Reading.Missing;
        }

        var reading = call.Computed(call.Run(Receiver, member.Read));
        if (reading.Value is Undefined) return Reading.Missing;
        if (member.IsStored && reading.Origin == Origin.Computed) reading = Reading.Stored(reading.Value);
        var isHidden = member.IsConverted && reading.Value is { } value && HostType.Of(call, value.GetType()).Form == HostForm.Hidden;
        return member.IsConverted && !isHidden
            ? Presentation.Convert(call, member.Slot, reading.Value)
            : Presentation.Of(call, reading, member.Type);
    }

    public override object? Write(HostCall call, HostKey key, object? tree)
    {
        if (layout.Find(key.Name) is not { } member) return new Refusal("the host's object has no such property");
        if (Reflected.WhyReadOnly(member.CanWrite) is { } reason) return new Refusal(reason);
        var replaced = member.IsStored && member.Type == typeof(string) ? call.Run(Receiver, member.Read) : null;
        var value = ToWrite(call, tree, converter => converter.Convert(tree, member), replaced);
        if (value is not Mismatch) call.Run(() => member.Property.Set!(Receiver, value));
        return value as Mismatch;
    }

    /// <summary>The extension data, or the members of a dynamic object.</summary>
    private HostObject? Rest(HostCall call)
    {
        var rest = layout.ExtensionData is { } data ? call.Run(Receiver, data.Property.Get!) : Target as DynamicObject;
        return rest is null ? null : HostType.Of(call, rest.GetType()).Open(call, rest) as HostObject;
    }

    // A dynamic object also answers for its own properties, which the contract may hide or convert.
    private HostObject? RestWith(HostCall call, string name) => !layout.HasFixedKeys && Rest(call) is { } rest
        && (rest is HostDynamic dynamic ? dynamic.HasListed(call, name) : rest.Has(call, name)) ? rest : null;
}
