namespace Jailed.HostValues;

/// <summary>A host object under the host's SerializerOptions. It presents its items, and what its methods give.</summary>
/// <param name="inner">What it reads.</param>
/// <param name="item">The declared type of the items, or null if they come presented.</param>
internal sealed class Presented(HostObject inner, Type? item) : HostDecorator(inner)
{
    public override int Variant { get; } = item is null ? inner.Variant : VariantOf(inner, item);

    public override Reading Read(HostCall call, HostKey key) => item is null || key.AsksSpelling
        ? base.Read(call, key)
        : Presentation.Of(call, base.Read(call, key), key.IsExtra ? typeof(object) : item);

    public override bool MayReadAhead(HostCall call, HostKey key)
    {
        if (!base.MayReadAhead(call, key)) return false;
        var isOneItem = key != HostKey.Any && (key.Name is not null || Shape.Form == HostForm.Array);
        return item is null || !isOneItem || !Presentation.For(call, base.Read(call, key).Value, item).RunsHostCode;
    }

    public override object? Call(HostCall call, string method, object?[] trees)
    {
        // Calling a task, a sequence or a pass gives items, and a method gives any value.
        var declared = (method == Itself || Shape.Form == HostForm.Pass ? item : null) ?? typeof(object);
        return base.Call(call, method, trees) switch
        {
            Mismatch mismatch => mismatch,
            HostObject pass => new Presented(pass, declared),
            HostTask task => task with { Result = () => Presentation.Of(call, task.Result(), declared) },
            var value => Presentation.Of(call, value, declared),
        };
    }

    private static int VariantOf(HostObject inner, Type item) =>
        inner.Shape is ObjectShape { Type.Kind.Item: { } own } && own != item ? SerializedLayout.VariantOf(item) : 0;
}
