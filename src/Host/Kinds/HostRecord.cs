namespace Jailed.HostValues;

/// <summary>An object's properties and fields, or those that a <see cref="JailExposure"/> lists.</summary>
internal class HostRecord(object target, ObjectShape shape) : ReflectedObject(target, shape)
{
    public static HostKind KindOf(Type type) =>
        new(HostForm.Record, (_, value, shape) => new HostRecord(value, shape)) { Members = MemberUse.Own };

    public static HostKind? ExposureKindOf(Type type) =>
        type == typeof(JailExposure) ? new(HostForm.Any, (_, value, _) => new HostRecord(value, ((JailExposure)value).Shape)) : null;

    public override void AllowMethods() => Shape = Shape.IsListed ? Shape : Reflected.Type.AsGlobal;

    public override bool IsImmutable(HostCall call) => Reflected is { Type.IsAnonymous: true, IsListed: false };

    public override bool MayReadAhead(HostCall call, HostKey key) => Find(key)?.IsStored != false;

    public override Reading Read(HostCall call, HostKey key)
    {
        if (Find(key) is not { } member) return Reading.Missing;
        if (member is { Read: null, ReadNumber: null }) call.Prepare(member.Compile);
        if (member.ReadNumber is { } readNumber) return Reading.Of(member.IsStored ? readNumber(Receiver) : call.Run(Receiver, readNumber));
        return member.IsStored ? Reading.Stored(member.Read!(Receiver)) : call.Computed(call.Run(Receiver, member.Read!));
    }

    public override object? Write(HostCall call, HostKey key, object? tree)
    {
        if (Reflected.Find(key.Name) is not { } member)
        {
            return new Refusal(Shape.IsListed ? "the host's JailExposure does not list it" : "the host's object has no such property");
        }

        if (Reflected.WhyReadOnly(member.CanWrite) is { } reason) return new Refusal(reason);
        var replaced = member.IsStored && member.Type == typeof(string) ? member.GetValue(Receiver) : null;
        var value = ToWrite(call, tree, member.Type, replaced, member.RefusesNull);
        if (value is not Mismatch) call.Run(() => member.SetValue(Receiver, value));
        return value as Mismatch;
    }

    private DataMember? Find(HostKey key) => key.IsExtra == (Shape.Extras is not null) ? Reflected.Find(key.Name) : null;
}
