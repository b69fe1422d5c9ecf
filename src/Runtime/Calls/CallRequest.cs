using Jailed.Compilation;
using Jailed.Globals.HostValues;

namespace Jailed.Calls;

/// <summary>What the host asks for. A null <c>ResultType</c> asks for the untyped copy.</summary>
internal readonly record struct CallRequest(
    CompiledFunction Function, object?[] Arguments, BoundGlobals Globals, Type? ResultType, bool WantsProfile, CancellationToken Cancellation);

/// <summary>How it ended. <c>Failure</c> is a <see cref="JailException"/> or an <see cref="OperationCanceledException"/>.</summary>
internal readonly record struct CallOutcome(object? Value, Exception? Failure, IReadOnlyList<JailLog>? Logs, JailProfile? Profile);
