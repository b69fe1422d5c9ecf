using Jailed.Engines;
using Jailed.HostValues;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Runs a script's function for the host, from any thread, for as long as the call lasts.</summary>
internal sealed class ScriptFunctionCallback : ScriptCallback
{
    private readonly HostBridge _bridge;
    private readonly Sandbox _sandbox;
    private readonly bool _mayWrite;

    public ScriptFunctionCallback(HostBridge bridge, JsValue function, bool mayWrite)
    {
        (_bridge, _sandbox, Function, _mayWrite) = (bridge, bridge.Sandbox, function, mayWrite);
        _sandbox.ExpectCallbacks();
        bridge.Callbacks.Add(this);
    }

    public JsValue Function { get; }

    public override object? Invoke(object?[] arguments, Type resultType)
    {
        var (value, failure) = _sandbox.RunCallback(() => Run(arguments, ConverterTo(resultType)));
        return failure is null ? value : throw failure;
    }

    public override Task<object?> InvokeAsync(object?[] arguments, Type resultType)
    {
        var outcome = new TaskCompletionSource<object?>(TaskCreationOptions.RunContinuationsAsynchronously);

        // A promise that is pending when the call ends never settles.
        return _sandbox.RunCallback(() =>
        {
            Start(
                arguments,
                ConverterTo(resultType),
                (value, failure) => _ = failure is null ? outcome.TrySetResult(value) : outcome.TrySetException(failure));
            return outcome.Task.WaitAsync(_sandbox.CallToken);
        });
    }

    /// <summary>
    /// In a callback's turn: calls it. <paramref name="convert"/> takes the result's tree, and is null to ignore the result.
    /// </summary>
    public (object? Value, Exception? Failure) Run(object?[] arguments, Func<object?, object?>? convert) =>
        Attempt(() => Convert(Call(arguments), convert));

    /// <summary>The same, but waits for the promise that it may return.</summary>
    public void Start(object?[] arguments, Func<object?, object?>? convert, Action<object?, Exception?> end)
    {
        JsValue Settle(Func<JsValue> result)
        {
            var (value, failure) = Attempt(() => Convert(result(), convert));
            end(value, failure);
            return JsValue.Undefined;
        }

        var (returned, failure) = Attempt(() => Call(arguments));
        if (failure is not null)
        {
            end(null, failure);
        }
        else if (ScriptPromise.Of(returned) is { IsFulfilled: false } promise)
        {
            var fulfilled = new NativeFunction(_sandbox, "", given => Settle(() => given[0]));
            var rejected = new NativeFunction(_sandbox, "", given => Settle(() => throw new JavaScriptException(given[0])));
            promise.Then(fulfilled, rejected);
        }
        else
        {
            Settle(() => ScriptPromise.Of(returned)?.Result ?? (JsValue)returned!);
        }
    }

    private Func<object?, object?>? ConverterTo(Type type) =>
        type == typeof(void) ? null : _bridge.ConverterTo(type, readOnly: false);

    // A stop is let through, for the runtime to report.
    private (object? Value, Exception? Failure) Attempt(Func<object?> script)
    {
        JsValue thrown;
        try
        {
            return (script(), null);
        }
        catch (JavaScriptException error)
        {
            thrown = error.Error;
        }

        _sandbox.Poll();
        return (null, _bridge.Gate.ToHost(thrown));
    }

    private JsValue Call(object?[] arguments)
    {
        _bridge.Gate.Changes++;
        var values = new JsValue[arguments.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var place = Place.Argument(i, _mayWrite);
            values[i] = _bridge.MadeToScript(_bridge.Present(arguments[i], place), place);
        }

        return _sandbox.Engine.CallInFrame(Function, JsValue.Undefined, values);
    }

    private object? Convert(JsValue result, Func<object?, object?>? convert)
    {
        if (convert is null)
        {
            return null;
        }

        var tree = new TreeCopier(_bridge, CopyPurpose.HostInput, _mayWrite).Copy(result);
        var value = tree as Mismatch ?? _bridge.Convert(tree, convert);
        return value is Mismatch mismatch
            ? throw _bridge.Gate.ToScript(mismatch, $"Wrong result from a callback: {mismatch.Message("result")}")
            : value;
    }
}
