using System.Runtime.CompilerServices;
using Jint;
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
internal sealed class Guard : Function
{
    private const int LargeValue = 64 << 10;
    private readonly Verdict _verdict;

    public Guard(Sandbox sandbox, Function original, Verdict verdict) : base(sandbox.Engine, sandbox.Realm, null)
    {
        (Sandbox, Original, _verdict, _prototype) = (sandbox, original, verdict, original._prototype);
        (_nameDescriptor, _length) = (original.GetOwnProperty(CommonProperties.Name), original.GetOwnProperty(CommonProperties.Length));
    }

    public Sandbox Sandbox { get; }

    public Function Original { get; }

    public Realm Realm => _realm;

    /// <summary>Jint's built-ins let some .NET exceptions out when their input is extreme.</summary>
    public static JavaScriptException AsScriptError(Sandbox sandbox, Exception exception) => exception switch
    {
        JavaScriptException error => error,
        TypeErrorException => sandbox.TypeError(exception.Message),
        RangeErrorException => sandbox.RangeError(exception.Message),
        SyntaxErrorException => new(sandbox.Intrinsics.SyntaxError, exception.Message),
        InsufficientExecutionStackException => sandbox.StackOverflow(),
        OutOfMemoryException => (JavaScriptException)sandbox.StopAtLimit(JailErrorKind.Memory, nameof(Settings.MemoryLimit), "The script asked for more memory than the process could give."),
        ArgumentException or OverflowException or IndexOutOfRangeException => new(sandbox.Intrinsics.RangeError, "A value is out of the range that this operation supports.", exception),
        _ => new(sandbox.Intrinsics.TypeError, "The engine could not carry out this operation.", exception),
    };

    /// <summary>Lets the meter know of a large value, which may never reach a variable.</summary>
    public static JsValue Note(Sandbox sandbox, JsValue result)
    {
        var bytes = result switch
        {
            JsString text => 2L * text.Length,
            JsArray array => 8L * (array._dense?.Length ?? 0),
            JsTypedArray view => view._viewedArrayBuffer._arrayBufferData?.Length ?? 0,
            JsArrayBuffer buffer => buffer._arrayBufferData?.Length ?? 0,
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
            if (_verdict.Body is not { } body) return Flatten(Original.Call(thisObject, arguments));
            var result = Flatten(body(this, thisObject, arguments));
            return ReferenceEquals(result, thisObject) ? result : Note(Sandbox, result);
        }
        catch (Exception e)
        {
            failure = e;
        }

        // A catch block runs on top of the stack that threw. Throwing from inside one, level after level, would overflow it.
        throw AsScriptError(Sandbox, failure);
    }

    public override FastCallShape GetFastCallShape(int argumentCount) =>
        _verdict.Body is null || _verdict.IsSafeWithTwoArguments ? Original.GetFastCallShape(argumentCount) : default;

    public override JsValue CallFast(JsValue thisObject, JsValue arg0, JsValue arg1)
    {
        // Only a call in the script's text comes this way, and that has its own checks.
        try
        {
            return Flatten(Original.CallFast(thisObject, arg0, arg1));
        }
        catch (Exception e) when (e is not JintException)
        {
            throw AsScriptError(Sandbox, e);
        }
    }

    public override JsValue CallFastVariadic(JsValue thisObject, ReadOnlySpan<JsValue> arguments)
    {
        try
        {
            return Original.CallFastVariadic(thisObject, arguments);
        }
        catch (Exception e) when (e is not JintException)
        {
            throw AsScriptError(Sandbox, e);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter()
    {
        Sandbox.Poll();
        Sandbox.EnsureStack();
    }

    /// <summary>Jint copies a slice when it is first used, which could be thousands at once inside another built-in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private JsValue Flatten(JsValue result)
    {
        if (result is not JsString.SlicedString slice) return result;
        Sandbox.Reserve(2.0 * slice.Length);
        return Note(Sandbox, new JsString(slice.ToString()));
    }
}
