namespace Jailed.HostValues;

/// <summary>The values that have no parts.</summary>
internal static class LeafKinds
{
    public static readonly HostKind Hidden = new(HostForm.Hidden, (_, _, _) => Undefined.Value);

    public static HostKind? HiddenKindOf(Type type) => type == typeof(Undefined) || ForbiddenTypes.Contains(type) ? Hidden : null;

    public static HostKind? KindOf(Type type) =>
        Scalars.Includes(type) ? new(HostForm.Scalar, (_, value, _) => Scalars.ToPlain(value))
        : Scalars.IsDate(type) ? new(HostForm.Date, (_, value, _) => Scalars.ToInstant(value))
        : Scalars.IsBytes(type) ? new(HostForm.Bytes, (_, value, _) => Scalars.ToBytes(value))
        : null;
}
