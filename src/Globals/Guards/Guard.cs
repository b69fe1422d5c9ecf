using System.Runtime.CompilerServices;
using Jailed.Engines;
using Jint.Native;
using Jint.Native.Function;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>What runs in place of a built-in. It must keep the built-in's results and the order of its side effects.</summary>
internal delegate JsValue GuardBody(Guard guard, JsValue self, JsValue[] arguments);

/// <summary>
/// A built-in function as scripts see it, with the original's name and length. Each call polls the limits and checks
/// the stack, so built-ins that call each other can neither spin nor overflow it, and only script errors come out.
/// </summary>
internal sealed class Guard(Sandbox sandbox, Function original, Verdict verdict) : FunctionWrapper(sandbox.Engine, sandbox.Realm, original)
{
    private const int LargeValue = 64 << 10;

    public Sandbox Sandbox { get; } = sandbox;

    protected override bool AllowsFastCalls => verdict.Body is null || verdict.IsSafeWithTwoArguments;

    /// <summary>Lets the meter know of a large value, which may never reach a variable.</summary>
    public static JsValue Note(Sandbox sandbox, JsValue result)
    {
        var bytes = result switch
        {
            JsString text => 2L * text.Length,
            JsArray array => 8L * (array.Slots?.Length ?? 0),
            JsTypedArray view => view.Buffer.ByteLength,
            JsArrayBuffer buffer => buffer.ByteLength,
            _ => 0,
        };
        if (bytes >= LargeValue) sandbox.Budget.Memory.NoteLargeValue(result, bytes);
        return result;
    }

    public JsValue CallOriginal(JsValue self, params JsValue[] arguments) => Original.Call(self, arguments);

    public override JsValue Call(JsValue thisObject, JsValue[] arguments)
    {
        Enter();
        Exception failure;
        try
        {
            if (verdict.Body is not { } body) return Flatten(Original.Call(thisObject, arguments));
            var result = Flatten(body(this, thisObject, arguments));
            return ReferenceEquals(result, thisObject) ? result : Note(Sandbox, result);
        }
        catch (Exception e)
        {
            failure = e;
        }

        // A catch block runs on top of the stack that threw. Throwing from inside one, level after level, would overflow it.
        throw AsScriptError(failure);
    }

    protected override JavaScriptException AsScriptError(Exception exception) => Sandbox.AsScriptError(exception);

    /// <summary>Jint copies a slice when it is first used, which could be thousands at once inside another built-in.</summary>
    protected override JsValue CopySlice(JsString slice)
    {
        Sandbox.Reserve(2.0 * slice.Length);
        return Note(Sandbox, new JsString(slice.ToString()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter()
    {
        Sandbox.Poll();
        Sandbox.EnsureStack();
    }
}
