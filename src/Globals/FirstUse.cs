using Jailed.Engines;

namespace Jailed.Globals;

/// <summary>Work whose first run in a process loads code and tables, which is not the script's time.</summary>
internal sealed class FirstUse : ISharedBetweenCalls
{
    private volatile bool _isOver;

    public T Run<T>(Sandbox sandbox, Func<T> use)
    {
        if (_isOver) return use();
        var (state, start) = (sandbox.Guarding, ThreadClock.Read());
        try
        {
            return state.FirstUseAllowance > TimeSpan.Zero ? sandbox.Budget.Excusing(state.FirstUseAllowance, use) : use();
        }
        finally
        {
            _isOver = true;
            state.FirstUseAllowance -= ThreadClock.Time(ThreadClock.Read() - start);
        }
    }
}
