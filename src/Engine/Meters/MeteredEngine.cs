using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>
/// One call's engine under its limits. A stop travels as a <see cref="JavaScriptException"/>, and it is sticky: every
/// later statement and poll throws it again, so neither <c>catch</c> nor <c>finally</c> runs. Only the thread whose
/// turn it is may use these members.
/// </summary>
internal abstract class MeteredEngine : IRunsModules
{
    /// <summary>Polling finds less than this soon enough.</summary>
    private const int LeastReserved = 1024;

    private ObjectInstance? _stopValue;

    protected MeteredEngine(Settings settings, Options engineOptions, long now, CancellationToken cancellation)
    {
        (Settings, Engine) = (settings, new(engineOptions));
        Realm.HostDefined = this;
        Engine._interpretsOnly = !settings.GeneratesCode();
        Budget = (Budget)Engine._constraints[0];
        Budget.Start(this, now, cancellation);
    }

    public Settings Settings { get; }

    public Engine Engine { get; }

    public Budget Budget { get; }

    public Realm Realm => Engine._mainRealm;

    public Intrinsics Intrinsics => Realm.Intrinsics;

    /// <summary>Set when the call counts its steps.</summary>
    public StepCounter? Steps { get; set; }

    public IModuleSurroundings? Surroundings { get; set; }

    /// <summary>Values that only a running built-in holds, so that measuring memory finds them.</summary>
    public Stack<object> Pinned => field ??= new();

    /// <summary>A <see cref="JailException"/> or an <see cref="OperationCanceledException"/>. The first one stands.</summary>
    public Exception? Failure { get; private set; }

    public bool IsStopped => Failure is not null;

    /// <summary>Whether a measurement after a full collection could come out lower than the last one.</summary>
    public abstract bool MayCountGarbage { get; }

    /// <summary>Null while the engine is being made.</summary>
    public static MeteredEngine? Of(Engine engine) => engine._mainRealm?.HostDefined as MeteredEngine;

    /// <summary>Shows a walk everything through which the script holds memory.</summary>
    public abstract void ShowRoots(HeapWalker walker, bool collectsAll);

    /// <summary>Throws if the call was stopped or has passed a limit. It takes a few nanoseconds, so call it in every loop.</summary>
    public void Poll() => Budget.Poll();

    /// <summary>Looks at the clock now, where <see cref="Poll"/> waits to be told.</summary>
    public void CheckLimits() => Budget.Check();

    /// <summary>Stops the call unless it can hold this many more bytes. Call it before allocating them.</summary>
    public void Reserve(double bytes)
    {
        Budget.Poll();
        if (bytes >= LeastReserved) Budget.Memory.Reserve(bytes);
    }

    /// <summary>Throws a <c>RangeError</c> when the native stack runs low. Call it before recursing.</summary>
    public void EnsureStack() => Engine._stackGuard.EnsureNativeStackHeadroom();

    /// <summary>The same, for work that recurses with no checks of its own and needs this much beyond the usual reserve.</summary>
    public void EnsureStack(int bytes)
    {
        if (!ScriptThread.Current.HasStack(bytes)) throw StackOverflow();
    }

    /// <summary>Ends the call with this error, unless it was stopped before, and returns what to throw.</summary>
    public Exception Stop(JailException error)
    {
        if (!IsStopped && error.Line is null) (error.Line, error.Column) = StackTraces.CurrentPosition(Engine, Settings.FileName);
        return Fail(error);
    }

    /// <summary>Ends the call for passing a limit. The message gets the script's position added.</summary>
    public Exception StopAtLimit(JailErrorKind kind, string option, string message)
    {
        if (IsStopped) return Unwind();
        var (line, column) = StackTraces.CurrentPosition(Engine, Settings.FileName);
        return Stop(new JailLimitException(kind, option, line is null ? message : $"{message} It was at line {line}, column {column}."));
    }

    /// <summary>Stops the call with a failure that needs no position added.</summary>
    public Exception Fail(Exception failure)
    {
        Failure ??= failure;
        return Unwind();
    }

    /// <summary>
    /// What to throw after a stop. Jint passes any other exception up through nested catch blocks, which can overflow
    /// the stack, so it is an ordinary throw of a value that has nothing to run when Jint reads it.
    /// </summary>
    public Exception Unwind()
    {
        Budget.Nudge();
        if (_stopValue is null)
        {
            _stopValue = NewObject(prototype: null);
            foreach (var key in (ReadOnlySpan<string>)["message", "stack"]) _stopValue.FastSetDataProperty(key, "The call was stopped.");
        }

        return new JavaScriptException(_stopValue);
    }

    public JsObject NewObject(ObjectInstance? prototype) => ObjectInstance.OrdinaryObjectCreate(Engine, prototype);

    public ScriptPromise NewPromise() => new(Engine, Intrinsics);

    public JavaScriptException TypeError(string message) => new(Intrinsics.TypeError, message);

    public JavaScriptException RangeError(string message) => new(Intrinsics.RangeError, message);

    public JavaScriptException SyntaxError(string message) => new(Intrinsics.SyntaxError, message);

    public JavaScriptException StackOverflow() => RangeError("Maximum call stack size exceeded");

    /// <summary>Jint's built-ins let some .NET exceptions out when their input is extreme.</summary>
    public JavaScriptException AsScriptError(Exception exception) => exception switch
    {
        JavaScriptException error => error,
        TypeErrorException => TypeError(exception.Message),
        RangeErrorException => RangeError(exception.Message),
        SyntaxErrorException => SyntaxError(exception.Message),
        InsufficientExecutionStackException => StackOverflow(),
        OutOfMemoryException => (JavaScriptException)StopAtLimit(
            JailErrorKind.Memory, nameof(Settings.MemoryLimit), "The script asked for more memory than the process could give."),
        ArgumentException or OverflowException or IndexOutOfRangeException =>
            new(Intrinsics.RangeError, "A value is out of the range that this operation supports.", exception),
        _ => new(Intrinsics.TypeError, "The engine could not carry out this operation.", exception),
    };
}
