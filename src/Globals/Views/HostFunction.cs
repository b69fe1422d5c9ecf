using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>A host's delegate, or a method bound to its object. The host chooses the overload and converts the arguments.</summary>
internal sealed class HostFunction(HostBridge bridge, HostObject source, string method, in Place place)
    : FrozenFunction(bridge.Sandbox, method)
{
    private readonly Place _place = place.Alone();
    private readonly Place _resultPlace = place.Result();
    private readonly int _maxArguments = source.Shape.Methods[method];

    public string Method { get; } = method;

    public override object? Delegate => Method == HostObject.Itself ? source.Target : null;

    protected override string Path => _place.ToString();

    public override JsValue Call(JsValue thisObject, JsValue[] arguments)
    {
        Sandbox.EnsureStack();
        var result = bridge.Gate.Call(source, Method, CopyArguments(arguments), _resultPlace);

        // A poll may hear of the deadline or of cancellation a moment late, and by then the script could have called the host again.
        Sandbox.CheckLimits();
        return result switch
        {
            Mismatch mismatch => throw bridge.Gate.ToScript(mismatch, $"Wrong argument for {_resultPlace}: {mismatch.Message("")}"),
            HostTask task => bridge.Importer.PromiseFor(task, _resultPlace),
            _ => bridge.MadeToScript(result, _resultPlace),
        };
    }

    /// <summary>They end at the first that cannot be copied, for which the host has the parameter's name.</summary>
    private object?[] CopyArguments(JsValue[] arguments)
    {
        var copier = new TreeCopier(bridge, CopyPurpose.HostInput, _place.IsWritable);
        var trees = new object?[Math.Min(arguments.Length, _maxArguments)];
        for (var i = 0; i < trees.Length; i++)
        {
            if ((trees[i] = copier.Copy(arguments[i])) is Mismatch) return trees[..(i + 1)];
        }

        return trees;
    }
}
