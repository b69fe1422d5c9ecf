using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Jailed.Compiler;

/// <summary>
/// The one thread that compiles, started when it is first needed. No call waits for it or pays for it, and all scripts together
/// can take no more than its core.
/// </summary>
internal static class CompilerThread
{
    /// <summary>A request keeps its source alive.</summary>
    private const int MaxWaiting = 256;

    /// <summary>Enough for the deepest source, in this compiler and in .NET's.</summary>
    private const int StackSize = 16 << 20;

    private static readonly BlockingCollection<Action> Waiting = new(MaxWaiting);
    private static readonly bool IsRunning = TryStartThread();

    /// <summary>False if too much is waiting.</summary>
    public static bool TryQueue(Action work) => IsRunning && Waiting.TryAdd(work);

    /// <summary>For tests. A fault of the compiler's is thrown here, where it would otherwise leave the code interpreted.</summary>
    public static void RunAndWait(Action work)
    {
        if (!IsRunning) throw new InvalidOperationException("The thread that compiles could not be started.");
        var done = new TaskCompletionSource<ExceptionDispatchInfo?>();
        Waiting.Add(() => done.SetResult(Attempt(work)));
        done.Task.Result?.Throw();
    }

    /// <summary>A process that may have no more threads can still interpret.</summary>
    private static bool TryStartThread() =>
        Attempt(new Thread(Run, StackSize) { IsBackground = true, Name = "JailedFunction hot code" }.UnsafeStart) is null;

    private static void Run()
    {
        while (true) RunNext();
    }

    /// <summary>A method of its own, so that nothing holds the last request while the thread waits.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RunNext() => Attempt(Waiting.Take());

    private static ExceptionDispatchInfo? Attempt(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (Exception e)
        {
            return ExceptionDispatchInfo.Capture(e);
        }
    }
}
