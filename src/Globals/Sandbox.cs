using System.Numerics;
using System.Runtime.CompilerServices;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// One call, as the code behind built-ins and views sees it. The runtime supplies the limits and the pump.
/// A stop travels as a <see cref="JavaScriptException"/>, and it is sticky: every later statement and poll throws it
/// again, so neither <c>catch</c> nor <c>finally</c> runs. Only the script's own thread may use these members,
/// except for <see cref="RunCallback"/>.
/// </summary>
internal abstract class Sandbox(JailOptions options)
{
    private BuiltInScope? _builtIns;

    public JailOptions Options { get; } = options;

    public Engine Engine { get; protected set; } = null!;

    public Realm Realm => Engine._mainRealm;

    public Intrinsics Intrinsics => Realm.Intrinsics;

    public BuiltInScope BuiltIns => _builtIns ??= new(this);

    /// <summary>The <c>Proxy</c> constructor, which only packages get.</summary>
    public JsValue Proxy => BuiltIns.Proxy;

    /// <summary>Values that only a running built-in holds, so that measuring memory finds them.</summary>
    public Stack<object> Pinned => field ??= new();

    /// <summary>The timestamp before which no time limit can run out, for work that cannot poll but takes a deadline.</summary>
    public abstract long EarliestOverrun { get; }

    /// <summary>Cancelled when the call ends, for whatever reason.</summary>
    public abstract CancellationToken CallToken { get; }

    /// <summary>The <see cref="System.Diagnostics.Stopwatch"/> timestamp at which <see cref="JailOptions.Timeout"/> runs out.</summary>
    public abstract long Deadline { get; }

    /// <summary>The sandbox of an engine, or null while the engine is being made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Sandbox? Of(Engine engine) => engine._mainRealm?.HostDefined as Sandbox;

    /// <summary>Throws if the call was stopped or has passed a limit. It takes a few nanoseconds, so call it in every loop.</summary>
    public abstract void Poll();

    /// <summary>Stops the call unless it can hold this many more bytes. Call it before allocating them.</summary>
    public abstract void Charge(double bytes);

    /// <summary>Looks at the clock now, where <see cref="Poll"/> waits to be told.</summary>
    public abstract void CheckLimits();

    /// <summary>Says that a long string is the host's own data, which the script only borrows.</summary>
    public abstract void Lend(string text);

    /// <summary>Notes a large value that a built-in made, in case nothing but the native stack comes to hold it.</summary>
    public abstract void Track(object value, long bytes);

    /// <summary>A permitted built-in, or null.</summary>
    public JsValue? BuiltIn(string name) => BuiltIns.Find(name);

    public JsPromise NewPromise() => new(Engine) { _prototype = Intrinsics.Promise.PrototypeObject };

    /// <summary>The only way to give a script bytes: it also guards the constructors that they lead to.</summary>
    public JsTypedArray NewBytes(ReadOnlySpan<byte> bytes)
    {
        Charge(bytes.Length);
        BuiltIns.GuardConstructor("Uint8Array");
        return Intrinsics.Uint8Array.Construct(bytes);
    }

    /// <summary>The only way to give a script a BigInt: it also guards the constructor that it leads to.</summary>
    public JsValue NewBigInt(BigInteger value)
    {
        BuiltIns.GuardConstructor("BigInt");
        return new JsBigInt(value);
    }

    /// <summary>Throws a <c>RangeError</c> when the native stack runs low. Call it before recursing.</summary>
    public void EnsureStack() => Engine._stackGuard.EnsureNativeStackHeadroom();

    /// <summary>The same, for work that recurses with no checks of its own and needs this much beyond the usual reserve.</summary>
    public abstract void EnsureStack(int bytes);

    /// <summary>Ends the call with this error, unless it was stopped before, and returns what to throw.</summary>
    public abstract Exception Stop(JailException error);

    /// <summary>Ends the call for passing a limit. The message gets the script's position added.</summary>
    public abstract Exception StopAtLimit(JailErrorKind kind, string option, string message);

    /// <summary>
    /// Call before running host code, and <see cref="LeaveHost"/> after it, in a <c>finally</c>. What is allocated in
    /// between is not the script's, and callbacks may enter. It throws if the call was stopped.
    /// </summary>
    public abstract int EnterHost();

    /// <summary>Takes what <see cref="EnterHost"/> returned. It never throws: poll afterwards.</summary>
    public abstract void LeaveHost(int ticket);

    /// <summary>Runs one-off work, such as compiling an accessor, in which none of the function's code can run.</summary>
    public abstract T OffTheClock<T>(Func<T> work);

    /// <summary>Like <see cref="OffTheClock"/>, for work that may also run script code: only so much of it is excused.</summary>
    public abstract T Excusing<T>(TimeSpan allowance, Func<T> work);

    /// <summary>Excuses a module's code as it loads, up to an allowance for the whole call, and none of the function's.</summary>
    public abstract T Loading<T>(TimeSpan allowance, Func<T> load);

    /// <summary>
    /// A promise for a host task. When the task ends, <paramref name="settle"/> runs in the script's turn: its value
    /// fulfils the promise and its <see cref="JavaScriptException"/> rejects it. After the call's end it never runs.
    /// </summary>
    public abstract JsValue PromiseFor(Task task, Func<JsValue> settle);

    /// <summary>Call on the script's thread before the host gets a delegate that uses <see cref="RunCallback"/>.</summary>
    public abstract void ExpectCallbacks();

    /// <summary>
    /// Runs script code for the host, from any thread, under the call's limits, once the script is waiting or is inside
    /// a host method. It throws the call's failure after a stop, and <see cref="InvalidOperationException"/> after its end.
    /// </summary>
    public abstract T RunCallback<T>(Func<T> script);

    /// <summary>Registers host clean-up for the call's end. Its errors are dropped, and the call does not wait past its deadline.</summary>
    public abstract void OnEnd(Func<ValueTask> cleanUp);

    /// <summary>What the script threw, as the host sees it.</summary>
    public abstract JailScriptException Describe(JsValue thrown);

    public abstract int SetTimer(double milliseconds, Action callback);

    public abstract void ClearTimer(int id);

    /// <summary>The characters that the log still has room for.</summary>
    public abstract int LogRoom { get; }

    public abstract void Log(JailLogLevel level, string text);

    public JavaScriptException TypeError(string message) => new(Intrinsics.TypeError, message);

    public JavaScriptException RangeError(string message) => new(Intrinsics.RangeError, message);
}

/// <summary>
/// Marks an object that refers to the host's data. Measuring a call's memory counts the object itself and follows
/// only its fields whose declared type is a JavaScript value, or an array or generic collection of them.
/// </summary>
internal interface IHoldsHostData;

/// <summary>Marks an object that many calls share. Measuring a call's memory neither counts it nor looks inside.</summary>
internal interface ISharedBetweenCalls;
