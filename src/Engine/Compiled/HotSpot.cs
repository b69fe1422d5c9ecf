using Acornima.Ast;
using Jint.Native.Function;
using Jint.Runtime.Interpreter;

namespace Jailed.Engines;

/// <summary>
/// A function or a loop that may be compiled, and how much it has run in all engines. Threads may lose each other's counts,
/// which only delays it.
/// </summary>
internal abstract class HotSpot(Node root, int threshold) : ISharedBetweenCalls
{
    private int _heat;
    private int _isRequested;
    private volatile CompiledCode? _code;

    public CompiledCode? Code => _code;

    protected Node Root => root;

    /// <summary>Null if the call interprets everything, or the function cannot be compiled.</summary>
    public static HotSpot? Of(Function function) => function._engine._interpretsOnly
        ? null
        : (HotSpot?)(((Node?)function._functionDefinition?.Function)?.UserData as JintFunctionDefinition.State)?._hotSpot;

    public static void Detach(Node loop) => loop.UserData = null;

    public void Attach()
    {
        if (root is IFunction function) new JintFunctionDefinition(function).Initialize()._hotSpot = this;
        else root.UserData = this;
    }

    /// <summary>Counts work, asks for code when that is enough, and gives the code once it is there.</summary>
    public CompiledCode? Warm(int work)
    {
        if (_isRequested != 0 || (_heat += work) < threshold) return _code;
        if (Interlocked.Exchange(ref _isRequested, 1) == 0 && !TryRequest()) (_heat, _isRequested) = (0, 0);
        return _code;
    }

    /// <summary>Counts work that only a later start would gain from.</summary>
    public void Note(int work)
    {
        if (_heat < threshold) _heat += work;
    }

    protected void Publish(CompiledCode? code) => _code = code;

    /// <summary>Sees to it that <see cref="Publish"/> is called. False if it should be asked again later.</summary>
    protected abstract bool TryRequest();
}
