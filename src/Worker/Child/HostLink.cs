using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Jailed.Capabilities;
using Jailed.Execution;
using Jailed.Globals;
using Jailed.HostValues;
using Jint.Runtime;

namespace Jailed.Workers;

/// <summary>One call's line to its host, in the worker. Apart from <see cref="Receive"/>, it is used in the script's turn.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source without a timer holds nothing.")]
internal sealed class HostLink : IRemoteHost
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

    public HostLink(Stream output) => (_conversation, Parcels, Callbacks) = (new(output, Serve), new(this), new(this));

    public Call Call { get; private set; } = null!;

    public ParcelReader Parcels { get; }

    public SharedCallbacks Callbacks { get; }

    public CancellationToken Cancellation => _cancellation.Token;

    public Action? OnAlarm { get; set; }

    /// <summary>Throws what the host's code threw in place of a value.</summary>
    public static object? Unwrap(object? value) => value is Thrown(var error) ? throw new HostCodeException(error) : value;

    public void Attach(Call call)
    {
        Call = call;

        // One value is not worth a round trip: it goes with the call's end, unless its error would need a spelling from here.
        call.Host.ConvertElsewhere = tree => Leaves.Includes(tree) && !call.Host.MayExplain ? tree : Convert(0, tree);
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
                _tasks.GetOrAdd(TaskEnded.Read(message).Task, static _ => new()).SetResult(message);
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

    public void Log(JailLog line) => Send(new Logged(line).Write());

    public void NoteApproximateLocales() => Send(new MessageWriter(MessageKind.LocalesAreApproximate));

    public HostTask TaskFor(int number)
    {
        var end = EndOf(number);
        return new(end, () => ReadAnswer(end.Result, null).Value);
    }

    /// <summary>Sends a request with its trees, and waits for the <see cref="Answer"/>. It throws as a host object does.</summary>
    public Reading Ask(MessageWriter request, params ReadOnlySpan<object?> trees)
    {
        var exchange = new Exchange();
        foreach (var tree in trees) Write(request, tree, exchange);
        return ReadAnswer(Call.Budget.Excusing(CallAllowance, () => AwaitReply(request, exchange)), exchange);
    }

    /// <inheritdoc cref="ConvertResult"/>
    public object Convert(int run, object? tree) => Ask(new ConvertResult(run).Write(), tree).Value ?? Converted;

    /// <summary>For what cannot call back and must not throw. Null if the call is about to be stopped.</summary>
    public Message? AskQuietly(MessageWriter request)
    {
        if (_conversation.Ask(request, Call.Budget.Deadline) is { } reply) return reply;
        Call.Budget.Nudge();
        return null;
    }

    public async Task<CapabilityReply> InvokeAsync(CapabilityRequest request, CancellationToken cancellationToken)
    {
        var message = new Operate(request).Write();
        var started = Call.Budget.Excusing(CopyAllowance, () => AskQuietly(message)) ?? throw new OperationCanceledException();
        var end = OperationEnded.Read(await EndOf(started.ReadInt()).WaitAsync(cancellationToken).ConfigureAwait(false));
        return end.Reply ?? throw new HostFailure(end.FailureNumber);
    }

    /// <summary>The message that will end a host's task. It may have come before the reply that announced the task.</summary>
    private async Task<Message> EndOf(int task)
    {
        var end = await _tasks.GetOrAdd(task, static _ => new()).Task.ConfigureAwait(false);
        _tasks.TryRemove(task, out _);
        return end;
    }

    private Message AwaitReply(MessageWriter request, Exchange exchange)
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
        return reply ?? throw Call.Unwind();
    }

    /// <summary>Puts the time of the host's code on the clock, as it is in process, and stops the call if the host says so.</summary>
    private Reading ReadAnswer(Message message, Exchange? exchange)
    {
        var answer = Answer.Read(message);
        if (answer.HostTime > TimeSpan.Zero) Call.Budget.AddHostTime(answer.HostTime);
        return answer switch
        {
            { Limit: JailLimitException limit } => throw Call.StopAtLimit(limit.Kind, limit.Limit, limit.Message),
            { Status: AnswerStatus.OutOfStack } => throw Call.StackOverflow(),
            { Status: AnswerStatus.Abandoned } => throw exchange?.Thrown ?? Call.Unwind(),
            _ => new(answer.Origin, Unwrap(Call.Budget.Excusing(CopyAllowance, () => Parcels.Read(message, 1)[0]))),
        };
    }

    private void Write(MessageWriter message, object? tree, Exchange exchange) => new TreeWriter(message, node =>
    {
        if (node is not HostReference reference)
        {
            message.Tag(ValueTag.Callback).Int(Callbacks.Share((ScriptFunctionCallback)node));
            return;
        }

        message.Tag(ValueTag.Reference).Int(((RemoteObject)reference.Target).Handle).Int(exchange.References.Count);
        exchange.References.Add(reference);
    }).Write(tree);

    private MessageWriter Serve(Message request) =>
        request.Kind == MessageKind.RunCallback ? Callbacks.Run(request) : Serve(Expand.Read(request), _innermost!);

    /// <summary>The host is converting what this thread sent, and wants one of its own objects as the script sees it.</summary>
    private MessageWriter Serve(Expand request, Exchange exchange)
    {
        Call.LeaveHost(exchange.Ticket);
        exchange.Ticket = 0;
        try
        {
            var reply = new MessageWriter(MessageKind.Reply).Bool(true);
            Write(reply, exchange.References[request.Reference].Expand(), exchange);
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

        public Exception? Thrown { get; set; }
    }
}
