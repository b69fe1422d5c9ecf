namespace Jailed.HostValues;

/// <summary>A host object that changes some of what another does.</summary>
internal abstract class HostDecorator(HostObject inner) : HostObject(inner.Target, inner.Shape)
{
    public override int Count(HostCall call) => inner.Count(call);

    public override IReadOnlyList<string> Keys(HostCall call) => inner.Keys(call);

    public override bool Has(HostCall call, string name) => inner.Has(call, name);

    public override Reading Read(HostCall call, HostKey key) => inner.Read(call, key);

    public override object? Write(HostCall call, HostKey key, object? tree) => inner.Write(call, key, tree);

    public override Refusal? Remove(HostCall call, HostKey key) => inner.Remove(call, key);

    public override object? Call(HostCall call, string method, object?[] trees) => inner.Call(call, method, trees);

    public override bool IsImmutable(HostCall call) => inner.IsImmutable(call);

    public override bool MayReadAhead(HostCall call, HostKey key) => inner.MayReadAhead(call, key);

    public override void AllowMethods()
    {
        inner.AllowMethods();
        Shape = inner.Shape;
    }
}
