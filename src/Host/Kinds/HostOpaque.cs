namespace Jailed.HostValues;

/// <summary>
/// A value whose data is not in its properties. A script may hand it back to the host, and may use it as a service if it
/// has methods. Looking into it is an error, since it would pass for empty.
/// </summary>
internal sealed class HostOpaque(object target, ObjectShape shape) : HostRecord(target, shape)
{
    /// <summary>For a value that may not even be tested for truth.</summary>
    public static readonly HostKind Unreadable = new(HostForm.Unreadable, (_, value, _) => throw Error(value)) { Members = MemberUse.Own };

    private bool IsService => Shape.Methods.Count > 0;

    public static HostKind? NodeKindOf(Type type) => Wrappers.IsDocumentNode(type) ? Unreadable : null;

    public static new HostKind? KindOf(Type type) => Wrappers.IsOpaque(type)
        ? new(HostForm.Dictionary, (_, value, shape) => new HostOpaque(value, shape)) { Members = MemberUse.Own }
        : null;

    public override bool MayReadAhead(HostCall call, HostKey key) => false;

    public override IReadOnlyList<string> Keys(HostCall call) =>
        IsService ? [.. Reflected.Data.Select(member => member.Name)] : throw Error(Target);

    public override bool Has(HostCall call, string name) => Reflected.Find(name) is not null;

    public override Reading Read(HostCall call, HostKey key)
    {
        // The language looks for these in any value that it returns or copies.
        var mayBeMissing = IsService || key.Name is "then" or "toJSON" or "constructor" || Shape.KeptBack.Contains(key.Name);
        return base.Read(call, key) is var reading && (!reading.IsMissing || mayBeMissing) ? reading : throw Error(Target);
    }

    private static ScriptVisibleException Error(object value) =>
        new($"A script cannot read this {TypeNames.Of(value.GetType())}: {Wrappers.WayOut(value.GetType())}.");
}
