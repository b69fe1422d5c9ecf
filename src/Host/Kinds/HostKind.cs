namespace Jailed.HostValues;

/// <summary>How the values of one .NET type reach a script. The views and the declarations both follow it.</summary>
/// <param name="Form">What they are there.</param>
/// <param name="Open">Turns one into what a script gets.</param>
internal sealed record HostKind(HostForm Form, HostKind.Opener Open)
{
    /// <summary>
    /// Gives a <see cref="HostObject"/>, or null, <see cref="Undefined"/>, a bool, a double, a BigInteger, a string,
    /// a DateTimeOffset or a ReadOnlyMemory of bytes. It runs at each reading of the value, so it must be cheap.
    /// </summary>
    public delegate object? Opener(HostCall call, object value, ObjectShape shape);

    /// <summary>The type of the items, of a dictionary's values, or of a task's result if it has one.</summary>
    public Type? Item { get; init; }

    /// <summary>Whether its items can be written at all.</summary>
    public bool TakesWrites { get; init; }

    /// <summary>A function's one method.</summary>
    public MethodGroup? Invoke { get; init; }
}
