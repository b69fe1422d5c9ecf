using System.Diagnostics;

namespace Jailed.Workers;

/// <summary>
/// One call's requests and replies, the same on both sides. A request that is made while serving another goes to the
/// thread which waits for that other. So script, host method and callback nest on two threads as they would on one.
/// </summary>
/// <param name="output">The pipe to the other side. It is also the lock on writing.</param>
/// <param name="serve">Answers a request, or gives null to leave it unanswered.</param>
internal sealed class Conversation(Stream output, Func<Message, MessageWriter?> serve)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<int, Waiter> _waiters = [];
    private readonly Dictionary<int, int> _servingByThread = [];
    private int _lastId;
    private bool _isInterrupted;
    private volatile bool _isClosed;

    /// <summary>Dropped once the call is over, when the pipe may belong to the next call.</summary>
    public void Send(MessageWriter message, int id = 0, int parent = 0)
    {
        if (_isClosed) return;
        lock (output)
        {
            try
            {
                if (!_isClosed) message.SendTo(output, id, parent);
            }
            catch (Exception e) when (e is IOException or ObjectDisposedException)
            {
                // The other side is gone, which the reader of its pipe reports.
            }
        }
    }

    /// <summary>Blocks until the reply, serving nested requests meanwhile. Null after an interruption or the deadline.</summary>
    public Message? Ask(MessageWriter request, long deadline = long.MaxValue)
    {
        var waiter = new Waiter();
        int id, parent;
        lock (_gate)
        {
            if (_isInterrupted || Stopwatch.GetTimestamp() >= deadline) return null;
            (id, parent) = (_lastId = (_lastId % int.MaxValue) + 1, _servingByThread.GetValueOrDefault(Environment.CurrentManagedThreadId));
            _waiters.Add(id, waiter);
        }

        try
        {
            Send(request, id, parent);
            while (waiter.Take(deadline) is { } message)
            {
                if (message.Kind == MessageKind.Reply) return message;
                Serve(message);
            }

            return null;
        }
        finally
        {
            lock (_gate) _waiters.Remove(id);
        }
    }

    /// <summary>Hands a reply or a nested request to its thread. False for a request that has no thread yet.</summary>
    public bool Route(Message message)
    {
        var id = message.Kind == MessageKind.Reply ? message.Id : message.Parent;
        Waiter? waiter;
        lock (_gate) waiter = _waiters.GetValueOrDefault(id);
        waiter?.Give(message);
        return id != 0 || message.Kind == MessageKind.Reply;
    }

    public void Serve(Message request)
    {
        var thread = Environment.CurrentManagedThreadId;
        int outer;
        lock (_gate) (outer, _servingByThread[thread]) = (_servingByThread.GetValueOrDefault(thread), request.Id);
        try
        {
            if (serve(request) is { } reply) Send(reply, request.Id);
        }
        finally
        {
            lock (_gate) _servingByThread[thread] = outer;
        }
    }

    /// <summary>Ends every wait, now and later.</summary>
    public void Interrupt()
    {
        lock (_gate)
        {
            _isInterrupted = true;
            foreach (var waiter in _waiters.Values) waiter.Interrupt();
        }
    }

    /// <summary>When it returns, nothing more of this call will be written.</summary>
    public void Close()
    {
        lock (output) _isClosed = true;
        Interrupt();
    }

    private sealed class Waiter
    {
        // The other side sends one message and waits, unless it is giving up.
        private const int MaxBacklog = 2;

        private readonly Queue<Message> _messages = new(1);
        private bool _isInterrupted;

        public void Give(Message message)
        {
            lock (_messages)
            {
                Message.Require(_messages.Count < MaxBacklog, "requests came without waiting for replies");
                _messages.Enqueue(message);
                Monitor.Pulse(_messages);
            }
        }

        public void Interrupt()
        {
            lock (_messages)
            {
                _isInterrupted = true;
                Monitor.Pulse(_messages);
            }
        }

        public Message? Take(long deadline)
        {
            lock (_messages)
            {
                while (_messages.Count == 0)
                {
                    var left = (deadline - Stopwatch.GetTimestamp()) * 1000.0 / Stopwatch.Frequency;
                    if (_isInterrupted || left <= 0) return null;
                    Monitor.Wait(_messages, (int)Math.Min(left + 1, int.MaxValue));
                }

                return _messages.Dequeue();
            }
        }
    }
}
