using System.Runtime.ExceptionServices;
using Jailed.Engines;

namespace Jailed.Execution;

/// <summary>
/// Runs the recursive passes of compiling where the deepest accepted source fits, so that the caller's stack does not decide
/// what is accepted.
/// </summary>
internal static class RoomyStack
{
    private const int Needed = 768 << 10;

    public static T Run<T>(Func<T> work)
    {
        if (ScriptThread.Current.HasStack(Needed)) return work();
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Work, 4 * Needed) { IsBackground = true, Name = "JailedFunction compiler" };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;

        void Work()
        {
            try
            {
                result = work();
            }
            catch (Exception e)
            {
                failure = ExceptionDispatchInfo.Capture(e);
            }
        }
    }
}
