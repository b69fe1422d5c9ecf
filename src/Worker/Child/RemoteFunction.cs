using Jailed.Globals;
using Jailed.HostValues;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Workers;

/// <summary>A host's delegate, or a method bound to its object. The host chooses the overload and converts the arguments.</summary>
internal sealed class RemoteFunction(HostBridge bridge, RemoteObject receiver, in Place place, string? methodName) : FrozenFunction(bridge.Sandbox, methodName ?? "")
{
    private readonly Place _place = place.Alone();
    private readonly Place _resultPlace = place.Result();

    public override object? Delegate => methodName is null ? receiver : null;

    protected override string Path => _place.ToString();

    public override JsValue Call(JsValue thisObject, JsValue[] arguments)
    {
        Sandbox.EnsureStack();
        var copier = new TreeCopier(bridge, CopyPurpose.HostInput);
        var trees = new List<object?>();
        foreach (var argument in arguments.Take(receiver.Shape.MaxArgumentsOf(methodName ?? "")))
        {
            trees.Add(copier.Copy(argument));
            if (trees[^1] is Mismatch) break;
        }

        var link = receiver.Link;
        var request = new MessageWriter(MessageKind.Invoke).Int(receiver.Id).Text(methodName ?? "").Int(trees.Count);
        return link.AskWith(request, [.. trees], reply => link.Data.Read(reply, 1)[0]) switch
        {
            // The host has put the parameter's name before the path.
            Mismatch mismatch => throw HostFunction.ToError(Sandbox, $"Wrong argument for {_resultPlace}: {mismatch.Message("")}", mismatch),
            RemoteTask task => task.ToScript(bridge, _resultPlace, copier.Size),
            var result => bridge.MadeToScript(result, _resultPlace),
        };
    }
}

/// <summary>A host's task: the message that will end it, or its result if it had ended when it was sent.</summary>
internal sealed class RemoteTask(HostLink link, Task<Message>? end, object? result) : ForeignValue
{
    public override JsValue ToScript(HostBridge bridge, in Place place) => ToScript(bridge, place.ToKeep(), 0);

    /// <summary>The host holds <paramref name="heldBytes"/> of the script's until the task ends.</summary>
    public JsValue ToScript(HostBridge bridge, Place place, long heldBytes)
    {
        bridge.Resources.Hold(heldBytes);
        return Then(value =>
        {
            bridge.Resources.Hold(-heldBytes);
            return bridge.MadeToScript(value, place.Alone());
        });
    }

    public JsValue Then(Func<object?, JsValue> settle) => link.Call.PromiseFor(end ?? Task.CompletedTask, () => settle(end is null ? result : link.ReadTaskEnd(end.Result)));
}

/// <summary>What the host's code threw in place of a value. Using it throws in the script.</summary>
internal sealed class RemoteFailure(Exception error) : ForeignValue
{
    public override JsValue ToScript(HostBridge bridge, in Place place) => throw ToError(bridge, place);

    public JavaScriptException ToError(HostBridge bridge, in Place place) => bridge.Gate.ToScript(error, place);
}
