using Jailed.Capabilities;
using Jailed.HostValues;

namespace Jailed.Execution;

/// <summary>What the host asks for. A null <c>ResultType</c> asks for the untyped copy.</summary>
internal readonly record struct CallRequest(
    CompiledFunction Function,
    object?[] Arguments,
    BoundGlobals Globals,
    Type? ResultType,
    bool WantsProfile,
    CancellationToken Cancellation)
{
    public bool HasTypedResult => ResultType is not null && ResultType != typeof(object);

    /// <summary>Set in a worker, whose host is another process.</summary>
    public IRemoteHost? Host { get; init; }
}

/// <summary>The host of a call that runs in a worker. It carries out what the call's permissions allow.</summary>
internal interface IRemoteHost : ICapabilities
{
    /// <summary>Called before any of the script runs.</summary>
    void Attach(Call call);

    /// <summary>Takes each line as it is written, so that none is lost with the worker.</summary>
    void Log(JailLog line);

    /// <inheritdoc cref="Globals.Sandbox.NoteApproximateLocales"/>
    void NoteApproximateLocales();
}
