using Jailed.Globals;
using Jint.Runtime;

namespace Jailed.Workers;

/// <summary>The script's functions that the host has as delegates, and what they have thrown.</summary>
internal sealed class SharedCallbacks(HostLink link)
{
    /// <summary>An exception that is kept in case the host lets it through.</summary>
    private const int ErrorSize = 512;

    private readonly Dictionary<int, ScriptFunctionCallback> _byId = [];
    private readonly List<Exception> _thrown = [];
    private int _lastId;

    public int Share(ScriptFunctionCallback callback)
    {
        link.Call.Host.Callbacks.Sweep ??= Sweep;
        _byId.Add(++_lastId, callback);
        return _lastId;
    }

    public Exception Thrown(int id) => _thrown[id - 1];

    /// <summary>The end of the callback goes as a message of its own, before the reply or, after a promise, later.</summary>
    public MessageWriter Run(Message request)
    {
        var reply = new MessageWriter(MessageKind.Reply);
        try
        {
            link.Call.RunCallback(() => RunInTurn(request));
            return reply.Bool(true);
        }
        catch (Exception e) when (e is JailException or OperationCanceledException or InvalidOperationException or JavaScriptException)
        {
            return reply.Bool(false).Failure(link.Call.Failure);
        }
    }

    private bool RunInTurn(Message request)
    {
        var (number, run, awaits, hasResult, count) = RunCallback.Read(request);
        var (callback, arguments) = (_byId[number], link.Parcels.Read(request, count));
        Func<object?, object?>? convert = hasResult ? tree => link.Convert(run, tree) : null;
        if (awaits) callback.Start(arguments, convert, (_, failure) => End(run, failure));
        else End(run, callback.Run(arguments, convert).Failure);
        return true;
    }

    private void End(int run, Exception? failure)
    {
        if (failure is not null)
        {
            link.Call.Host.Gate.Hold(ErrorSize + (2L * failure.Message.Length));
            _thrown.Add(failure);
        }

        link.Send(new CallbackEnded(run, _thrown.Count, failure).Write());
    }

    private void Sweep(bool collectsAll)
    {
        if (_byId.Count == 0 || link.AskQuietly(new SweepCallbacks(collectsAll).Write()) is not { } dropped) return;
        for (var count = dropped.ReadInt(); count > 0; count--) _byId.Remove(dropped.ReadInt());
    }
}
