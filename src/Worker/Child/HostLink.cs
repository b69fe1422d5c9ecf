using System.Collections.Concurrent;
using Jailed.Capabilities;
using Jailed.Engines;
using Jailed.Execution;
using Jailed.Globals;
using Jailed.HostValues;
using Jint.Runtime;

namespace Jailed.Workers;

/// <summary>One call's line to its host, in the worker. Apart from <see cref="Receive"/>, it is used in the script's turn.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "A token source without a timer holds nothing.")]
internal sealed class HostLink : IRemoteHost, ISharedBetweenCalls
{
    /// <summary>Stands for a value that the host has converted and kept.</summary>
    public static readonly object Converted = new();

    /// <summary>The pipe's CPU time is not the script's. Callbacks may run meanwhile, so only this much is excused.</summary>
    private static readonly TimeSpan CallAllowance = TimeSpan.FromMicroseconds(250);
    private static readonly TimeSpan CopyAllowance = TimeSpan.FromMilliseconds(100);

    [ThreadStatic]
    private static Exchange? _innermost;

    private readonly Conversation _conversation;
    private readonly CancellationTokenSource _cancellation = new();
    private readonly ConcurrentDictionary<int, TaskCompletionSource<Message>> _tasks = [];
    private TimeSpan _hostTime;

    public HostLink(Stream output) => (_conversation, Data, Callbacks) = (new(output, Serve), new(this), new(this));

    public Call Call { get; private set; } = null!;

    public DataReader Data { get; }

    public LentCallbacks Callbacks { get; }

    public CancellationToken Cancellation => _cancellation.Token;

    public Action? OnAlarm { get; set; }

    public void Attach(Call call)
    {
        Call = call;

        // One value is not worth a round trip: it goes with the call's end.
        call.Host.ConvertElsewhere = tree => Leaves.Includes(tree) ? tree : Convert(0, tree);
    }

    public void Receive(Message message)
    {
        switch (message.Kind)
        {
            case MessageKind.Cancel:
                _cancellation.Cancel();
                _conversation.Interrupt();
                break;
            case MessageKind.TaskEnded:
                _tasks.GetOrAdd(message.ReadInt(), static _ => new()).SetResult(message);
                break;
            case MessageKind.Alarm:
                OnAlarm?.Invoke();
                break;
            default:
                if (!_conversation.Route(message)) ThreadPool.UnsafeQueueUserWorkItem(_conversation.Serve, message, preferLocal: false);
                break;
        }
    }

    public void Send(MessageWriter message) => _conversation.Send(message);

    public void Close() => _conversation.Close();

    public void Log(JailLog line) => Send(new MessageWriter(MessageKind.Log).Byte((byte)line.Level).Text(line.Text));

    /// <summary>The message that will end a host's task. It may have come before the reply that announced the task.</summary>
    public async Task<Message> EndOf(int task)
    {
        var end = await _tasks.GetOrAdd(task, static _ => new()).Task.ConfigureAwait(false);
        _tasks.TryRemove(task, out _);
        return end;
    }

    public object? ReadTaskEnd(Message end)
    {
        Open(end);
        return Excusing(CopyAllowance, () => Data.Read(end, 1)[0]);
    }

    /// <summary>Asks for a value, or for an object's content. The host's exception becomes the script's error.</summary>
    public object? AskForData(MessageWriter request, in Place place)
    {
        var reply = Excusing(CallAllowance, () => Ask(request, new()));
        var value = Excusing(CopyAllowance, () => Data.Read(reply, 1)[0]);
        return value is RemoteFailure failure ? throw failure.ToError(Call.Host, place) : value;
    }

    /// <summary>Sends trees for the host to convert. Gives a <see cref="Mismatch"/>, or what <paramref name="read"/> makes of the reply.</summary>
    public object? AskWith(MessageWriter request, object?[] trees, Func<Message, object?> read)
    {
        var exchange = new Exchange();
        foreach (var tree in trees) Write(request, tree, exchange);
        var reply = Excusing(CallAllowance, () => Ask(request, exchange));
        return exchange.Mismatch ?? Excusing(CopyAllowance, () => read(reply));
    }

    /// <summary>Has the host convert and keep the result of the call, which is number 0, or of a callback.</summary>
    public object? Convert(int result, object? tree) => AskWith(new MessageWriter(MessageKind.Convert).Int(result), [tree], static _ => Converted);

    /// <summary>For what cannot call back and must not throw. Null if the call is about to be stopped.</summary>
    public Message? AskQuietly(MessageWriter request)
    {
        if (_conversation.Ask(request, Call.Budget.Deadline) is { } reply) return reply;
        Call.Budget.Nudge();
        return null;
    }

    public async Task<CapabilityReply> InvokeAsync(CapabilityRequest request, CancellationToken cancellationToken)
    {
        var message = new MessageWriter(MessageKind.Operate).Byte((byte)request.Operation).Texts(request.Arguments).Bytes(request.Data);
        var started = Excusing(CopyAllowance, () => AskQuietly(message)) ?? throw new OperationCanceledException();
        var end = await EndOf(started.ReadInt()).WaitAsync(cancellationToken).ConfigureAwait(false);
        return end.ReadInt() is not 0 and var failure ? throw new HostFailure(failure) : new((Outcome)end.ReadByte(), end.ReadTexts(), end.ReadBytes().ToArray());
    }

    /// <summary>Takes the pipe's time off the clock and puts that of the host's code on it, as it is in process.</summary>
    private T Excusing<T>(TimeSpan allowance, Func<T> work)
    {
        try
        {
            return Call.Budget.Excusing(allowance, work);
        }
        finally
        {
            if (_hostTime > TimeSpan.Zero) Call.Budget.AddHostTime(_hostTime);
            _hostTime = TimeSpan.Zero;
        }
    }

    private Message Ask(MessageWriter request, Exchange exchange)
    {
        Call.EnsureStack();
        exchange.Ticket = Call.EnterHost();
        var outer = _innermost;
        Message? reply;
        try
        {
            _innermost = exchange;
            reply = _conversation.Ask(request, Call.Budget.Deadline);
        }
        finally
        {
            _innermost = outer;
            Call.LeaveHost(exchange.Ticket);
        }

        // Only the deadline, a cancellation or the call's end leave it without a reply.
        Call.CheckLimits();
        var status = Open(reply ?? throw Call.Unwind());
        if (status == ReplyStatus.Abandoned) throw exchange.Thrown!;
        if (status == ReplyStatus.Mismatch) exchange.Mismatch = new(reply.ReadText(), reply.ReadInt() is not 0 and var cause ? new HostFailure(cause) : null) { Path = reply.ReadText() };
        return reply;
    }

    /// <summary>Reads the start of a reply, and stops the call if the host says so.</summary>
    private ReplyStatus Open(Message reply)
    {
        _hostTime += TimeSpan.FromTicks(reply.ReadLong());
        return (ReplyStatus)reply.ReadByte() switch
        {
            ReplyStatus.OverLimit => throw Call.StopAtLimit((JailErrorKind)reply.ReadByte(), reply.ReadText(), reply.ReadText()),
            ReplyStatus.OutOfStack => throw Call.StackOverflow(),
            var status => status,
        };
    }

    private void Write(MessageWriter message, object? tree, Exchange exchange) => new TreeWriter(message, node =>
    {
        if (node is not HostReference reference)
        {
            message.Tag(ValueTag.Callback).Int(Callbacks.Lend((ScriptFunctionCallback)node));
            return;
        }

        message.Tag(ValueTag.Reference).Int(((RemoteObject)reference.Target).Id).Int(exchange.References.Count);
        exchange.References.Add(reference);
    }).Write(tree);

    private MessageWriter Serve(Message request) => request.Kind == MessageKind.Callback ? Callbacks.Run(request) : Expand(request, _innermost!);

    /// <summary>The host is converting what this thread sent, and wants one of its own objects as the script sees it.</summary>
    private MessageWriter Expand(Message request, Exchange exchange)
    {
        Call.LeaveHost(exchange.Ticket);
        exchange.Ticket = 0;
        try
        {
            var reply = new MessageWriter(MessageKind.Reply).Bool(true);
            Write(reply, exchange.References[request.ReadInt()].Expand(), exchange);
            exchange.Ticket = Call.EnterHost();
            return reply;
        }
        catch (JavaScriptException e)
        {
            exchange.Thrown = e;
            return new MessageWriter(MessageKind.Reply).Bool(false);
        }
    }

    private sealed class Exchange
    {
        public int Ticket { get; set; }

        public List<HostReference> References => field ??= [];

        public Mismatch? Mismatch { get; set; }

        public JavaScriptException? Thrown { get; set; }
    }
}
