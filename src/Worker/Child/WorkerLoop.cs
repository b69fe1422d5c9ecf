using System.Collections.Concurrent;
using Jailed.Execution;

namespace Jailed.Workers;

/// <summary>
/// A worker's life. One thread only reads the pipe, so that it hears of a cancellation or of the host's end while a script
/// spins.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "It lives as long as the process.")]
internal sealed class WorkerLoop(Stream input, Stream output)
{
    private const int ScriptStackSize = 8 << 20;

    /// <summary>Callbacks from the host's threads block while they wait their turn.</summary>
    private const int ReadyThreads = 16;

    private readonly BlockingCollection<Action> _work = [];
    private readonly Dictionary<long, CompiledFunction> _functions = [];
    private readonly Dictionary<long, string> _sharedTexts = [];
    private volatile HostLink? _link;

    public void Run(JailConfinement confinement)
    {
        ThreadPool.SetMinThreads(ReadyThreads, 1);
        new Thread(Work, ScriptStackSize) { IsBackground = true, Name = "script" }.Start();
        Send(new Hello(Message.ProtocolVersion, (int)confinement).Write());
        while (Message.Receive(input, static () => Array.MaxLength) is { } message)
        {
            switch (message.Kind)
            {
                case MessageKind.Define:
                    _work.Add(() => Compile(message));
                    break;
                case MessageKind.StartCall:
                    var link = _link = new(output);
                    _work.Add(() => Start(link, message));
                    break;
                default:
                    _link?.Receive(message);
                    break;
            }
        }

        Environment.Exit((int)WorkerExit.HostGone);
    }

    /// <summary>Any first call would load the engine. A worker that has to wait for its call can do that meanwhile.</summary>
    private static void LoadEngine()
    {
        var function = new CompiledFunction(new("async (a, b) => a + b", [], Settings.Default), HostServices.None);
        _ = CallRunner.RunAsync(new(function, [1, 2], function.Globals.Bind(null), null, WantsProfile: false, default)).AsTask();
    }

    private void Work()
    {
        LoadEngine();
        foreach (var work in _work.GetConsumingEnumerable()) work();
    }

    private void Send(MessageWriter message)
    {
        lock (output) message.SendTo(output);
    }

    /// <summary>The host knows what is cached here, and says when to forget it.</summary>
    private void Compile(Message message)
    {
        var (key, forgetsAll, countsSteps, heapCap) = Define.Read(message);
        if (forgetsAll)
        {
            _functions.Clear();
            _sharedTexts.Clear();
        }

        HeapCap.Set(heapCap);
        string? problem = null;
        try
        {
            var (source, globalNames, settings, hasOwnClock) = FunctionDefinition.Read(message, () => ReadSharedText(message));
            var services = hasOwnClock ? HostServices.None with { TimeProvider = new HostClock(() => _link!) } : HostServices.None;
            var function = _functions[key] = new(new(source, globalNames, settings), services);
            if (countsSteps) function.Prepared.FormFor(countSteps: true);
        }
        catch (Exception e) when (e is JailException or ArgumentException
            or TimeZoneNotFoundException or InvalidTimeZoneException or System.Security.SecurityException)
        {
            problem = e.Message[..Math.Min(e.Message.Length, 1024)];
        }

        Send(new Defined(problem).Write());
    }

    private string ReadSharedText(Message message)
    {
        var id = message.ReadLong();
        return message.ReadOptionalText() is { } text ? _sharedTexts[id] = text : _sharedTexts[id];
    }

    private async void Start(HostLink link, Message message)
    {
        var (key, heapCap, isTyped, wantsProfile, argumentCount, usedGlobals) = StartCall.Read(message);
        var function = _functions[key];
        HeapCap.Set(heapCap);
        var values = link.Parcels.Read(message, argumentCount + usedGlobals.Length);
        var globals = function.Globals.Names.ToDictionary(name => name, object? (_) => null);
        for (var i = 0; i < usedGlobals.Length; i++) globals[usedGlobals[i]] = values[argumentCount + i];
        var request = new CallRequest(
            function,
            values[..argumentCount],
            function.Globals.Bind(globals),
            isTyped ? typeof(HostLink) : null,
            wantsProfile,
            link.Cancellation);

        Send(new(MessageKind.Started));
        var outcome = await CallRunner.RunAsync(request with { Host = link }).ConfigureAwait(false);
        var done = new Done(outcome.Failure, outcome.Profile).Write();
        if (outcome.Failure is null && outcome.Value != HostLink.Converted)
        {
            new TreeWriter(done, node => done.Tag(ValueTag.Handle).Int(((RemoteObject)node).Handle)).Write(outcome.Value);
        }

        link.Close();
        _link = null;
        Send(done);
    }
}
