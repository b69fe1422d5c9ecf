namespace Jailed;

/// <summary>How a call ended. <c>Failure</c> is a <see cref="JailException"/> or an <see cref="OperationCanceledException"/>.</summary>
internal readonly record struct CallOutcome(object? Value, Exception? Failure, IReadOnlyList<JailLog>? Logs, JailProfile? Profile);
