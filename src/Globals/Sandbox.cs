using System.Numerics;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// One call, as the code behind built-ins and views sees it. A subclass supplies the turns: what waits, and the way to
/// the host. Only the script's own thread may use these members, except for <see cref="RunCallback"/>.
/// </summary>
internal abstract class Sandbox(Settings settings, Options engineOptions, long now, CancellationToken cancellation)
    : MeteredEngine(settings, engineOptions, now, cancellation)
{
    public GuardState Guarding => field ??= new(this);

    /// <summary>Null until a script of the platform has made a class.</summary>
    public PlatformClasses? PlatformClasses { get; set; }

    public ScriptClock Clock => (ScriptClock)Engine.Clock;

    /// <summary>The <c>Proxy</c> constructor, which only packages get.</summary>
    public JsValue Proxy
    {
        get
        {
            GuardSymbolMembers();
            return Intrinsics.ProxyConstructor;
        }
    }

    /// <summary>Cancelled when the call ends, for whatever reason.</summary>
    public abstract CancellationToken CallToken { get; }

    /// <summary>The function's <c>globalThis</c>.</summary>
    public abstract JsValue GlobalObject { get; }

    /// <summary>A permitted built-in, or null.</summary>
    public abstract JsValue? BuiltIn(string name);

    /// <summary>A built-in with all its members, whatever the host permits. It is for the platform's scripts alone.</summary>
    public abstract JsValue WholeBuiltIn(string name);

    /// <summary>The exports of one of the platform's scripts, such as web/url.</summary>
    public abstract JsValue PlatformScript(string name);

    /// <summary>Call before a script can reach a constructor. Returns its guard, or null if it needs none.</summary>
    public abstract JsValue? GuardConstructor(string name);

    /// <summary>Call before a script can get hold of a well-known symbol.</summary>
    public abstract void GuardSymbolMembers();

    /// <summary>
    /// For an array pattern among parameters Jint copies the whole array, and for <c>[...rest]</c> it drains its own
    /// iterators, both with no check. It takes those shortcuts only while it knows the iterators for its own.
    /// </summary>
    public void GuardArrayPatterns(bool hasRest)
    {
        Intrinsics.DistrustArrayIterator();
        if (!hasRest) return;
        GuardSymbolMembers();
        Intrinsics.DistrustArraySteps();
        Intrinsics.TrustStringIterator(null);
    }

    /// <summary>The only way to give a script bytes: it also guards the constructors that they lead to.</summary>
    public JsTypedArray NewBytes(ReadOnlySpan<byte> bytes)
    {
        Reserve(bytes.Length);
        GuardConstructor("Uint8Array");
        return Intrinsics.Uint8Array.Construct(bytes);
    }

    /// <summary>The same, as one of Node's Buffers.</summary>
    public JsTypedArray NewBuffer(ReadOnlySpan<byte> bytes)
    {
        // Loading can run a script's code, so the bytes are copied first.
        var buffer = NewBytes(bytes);
        using var pin = new Pin(this, buffer);
        buffer.Prototype = PlatformScript("shared/buffer").Get("members").AsObject();
        return buffer;
    }

    /// <summary>The only way to give a script a BigInt: it also guards the constructor that it leads to.</summary>
    public JsValue NewBigInt(BigInteger value)
    {
        GuardConstructor("BigInt");
        return new JsBigInt(value);
    }

    /// <summary>
    /// Call before running host code, and <see cref="LeaveHost"/> after it, in a <c>finally</c>. What is allocated in
    /// between is not the script's, and callbacks may enter. It throws if the call was stopped.
    /// </summary>
    public abstract int EnterHost();

    /// <summary>Takes what <see cref="EnterHost"/> returned. It never throws: poll afterwards.</summary>
    public abstract void LeaveHost(int ticket);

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

    public abstract int SetTimer(double milliseconds, Action callback, bool repeats = false);

    public abstract void ClearTimer(int id);

    /// <summary>The characters that the log still has room for.</summary>
    public abstract int LogRoom { get; }

    public abstract void Log(JailLogLevel level, string text);

    /// <summary>Call when a script uses a locale and there is no ICU, so that the host is told.</summary>
    public abstract void NoteApproximateLocales();
}
