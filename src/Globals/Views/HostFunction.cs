using Jailed.HostValues;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>A host's delegate, or a method bound to its object.</summary>
internal sealed class HostFunction(HostBridge bridge, object receiver, MethodGroup methods, in Place place, string? methodName = null)
    : FrozenFunction(bridge.Sandbox, methodName ?? "")
{
    private readonly Place _place = place.Alone();
    private readonly Place _resultPlace = place.Result();

    public override object? Delegate => methodName is null ? receiver : null;

    protected override string Path => _place.ToString();

    /// <summary>A <c>TypeError</c> for a value that does not fit, with the host's exception behind it if there is one.</summary>
    public static JavaScriptException ToError(Sandbox sandbox, string message, Mismatch mismatch) =>
        mismatch.Cause is { } cause ? new(sandbox.Intrinsics.TypeError, message, cause) : sandbox.TypeError(message);

    public override JsValue Call(JsValue thisObject, JsValue[] arguments)
    {
        Sandbox.EnsureStack();
        if (!methods.IsPrepared)
        {
            bridge.Gate.Prepare(methods, static methods => methods.MaxArguments, _resultPlace);
        }

        var copier = new TreeCopier(bridge, CopyPurpose.HostInput, _place.IsWritable);
        var trees = new object?[Math.Min(arguments.Length, methods.MaxArguments)];
        for (var i = 0; i < trees.Length; i++)
        {
            if ((trees[i] = copier.Copy(arguments[i])) is Mismatch uncopied)
            {
                throw WrongArgument(methods.Refuse(i, uncopied));
            }
        }

        var call = methods.Bind(trees, new LimitedConverter(bridge, readOnly: false), methods.TakesToken ? Sandbox.CallToken : default);
        if (call.Mismatch is not null)
        {
            throw WrongArgument(call);
        }

        bridge.HostCalls++;
        var failure = bridge.Gate.TryRun((call, receiver), static bound => bound.call.Method.Invoke(bound.receiver, bound.call.Arguments), out var result);

        // A poll may hear of the deadline or of cancellation a moment late, and by then the script could have called the host again.
        Sandbox.CheckLimits();
        if (failure is not null)
        {
            throw bridge.Gate.ToScript(failure, _resultPlace);
        }

        if (result is Task or ValueType and not IConvertible && bridge.Importer.TypeOf(result, _resultPlace) is { Kind: HostKind.Task } type)
        {
            return bridge.Importer.PromiseFor(result, type, _resultPlace, !call.Method.HasNoResult, copier.Size);
        }

        return call.Method.HasNoResult ? Undefined : bridge.MadeToScript(result, _resultPlace);
    }

    private JavaScriptException WrongArgument(MethodGroup.Binding call) =>
        ToError(Sandbox, $"Wrong argument for {_resultPlace}: {call.Mismatch!.Message(call.Parameter!.NameIn(receiver, call.Method))}", call.Mismatch);
}
