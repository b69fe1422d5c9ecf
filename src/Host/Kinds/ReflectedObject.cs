using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace Jailed.HostValues;

/// <summary>What the kinds that rest on reflection share: calling methods, and converting what is written.</summary>
internal abstract class ReflectedObject(object target, ObjectShape shape) : HostObject(target, shape)
{
    // Only this class and its subclasses set the shape.
    protected ObjectShape Reflected => Unsafe.As<ObjectShape>(Shape);

    /// <summary>The object whose members are used.</summary>
    protected object Receiver => Shape.IsListed ? ((JailExposure)Target).Target : Target;

    protected override string TypeName => TypeNames.Of(Reflected.Type.Type);

    public override bool MayReadAhead(HostCall call, HostKey key) => Reflected.Type.IsFrameworkData;

    public sealed override object? Call(HostCall call, string method, object?[] trees) =>
        method == Itself ? CallItself(call, trees)
        : Reflected.Callable.TryGetValue(method, out var methods) ? Invoke(call, methods, trees)
        : call.Run(Target, Reflected.Type.Kind.Text!.Format) ?? "";

    protected virtual object? CallItself(HostCall call, object?[] trees) => Invoke(call, Reflected.Type.Kind.Invoke!, trees);

    /// <summary>Gives a value that is about to be written, or a <see cref="Mismatch"/>, and counts what the host then holds.</summary>
    protected static object? ToWrite(HostCall call, object? tree, Type type, object? replaced, bool refuseNull = false)
    {
        // A node has one parent, so one that is in a document already is written as a copy.
        if (type == typeof(JsonNode) && tree is HostReference { Target: JsonNode } node) tree = node.Expand();
        return ToWrite(call, tree, converter => converter.Convert(tree, type, refuseNull), replaced);
    }

    protected static object? ToWrite(HostCall call, object? tree, Func<TreeConverter, object?> convert, object? replaced)
    {
        var converter = new TreeConverter(call, readOnly: false);
        var value = tree as Mismatch ?? convert(converter);
        if (value is Mismatch) return value;
        var size = tree is double or bool or DateTimeOffset ? 0 : TreeSize.Of(tree) + converter.ExpandedSize;
        call.Hold(size - SizeOf(replaced));
        return value;
    }

    /// <summary>What is given back when a value is overwritten or removed. Only a string's size is known without a walk.</summary>
    protected static long SizeOf(object? removed) => removed is string text ? TreeSize.Of(text) : 0;

    private object? Invoke(HostCall call, MethodGroup methods, object?[] trees)
    {
        var converter = new TreeConverter(call, readOnly: false);
        var bound = methods.Bind(trees, converter);
        if (bound.Mismatch is { } mismatch) return mismatch.Prefixed(bound.Parameter!.NameIn(Receiver, bound.Method));
        object? result;
        try
        {
            result = call.Run((bound, Receiver), static run => run.bound.Method.Invoke(run.Receiver, run.bound.Arguments));
        }
        finally
        {
            call.Changes++;
        }

        var mayBeTask = result is Task or (ValueType and not IConvertible);
        if (!mayBeTask || HostType.Of(call, result!.GetType()) is not { Form: HostForm.Promise } type)
        {
            return bound.Method.HasNoResult ? Undefined.Value : result;
        }

        var heldBytes = converter.ExpandedSize;
        foreach (var tree in trees) heldBytes += TreeSize.Of(tree);
        return ((HostPromise)type.Open(call, result)!).Start(call, !bound.Method.HasNoResult, heldBytes);
    }
}
