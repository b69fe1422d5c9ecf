namespace Jailed;

/// <summary>Calls a jailed function, as <see cref="JailedFunction.InvokeAsync"/> does.</summary>
/// <param name="args">The function's arguments.</param>
/// <param name="globals">A value for each declared global: any object's properties, or a dictionary.</param>
/// <param name="cancellationToken">Stops the call.</param>
/// <returns>A detached copy of the function's result.</returns>
#pragma warning disable CA1711 // The name is the contract's.
public delegate Task<object?> JailedDelegate(object?[]? args = null, object? globals = null, CancellationToken cancellationToken = default);
#pragma warning restore CA1711
