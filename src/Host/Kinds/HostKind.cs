namespace Jailed.HostValues;

/// <summary>How the values of one .NET type reach a script. The views and the declarations both follow it.</summary>
/// <param name="Form">What they are there.</param>
/// <param name="Open">Turns one into what a script gets.</param>
internal sealed record HostKind(HostForm Form, HostKind.Opener Open)
{
    /// <summary>
    /// Gives a <see cref="HostObject"/>, or null, <see cref="Undefined"/>, a bool, a double, a BigInteger, a string,
    /// a DateTimeOffset, a ReadOnlyMemory of bytes, or another of the host's values to show in its place. It runs at each
    /// reading of the value, so it must be cheap.
    /// </summary>
    public delegate object? Opener(HostCall call, object value, ObjectShape shape);

    /// <summary>The type of the items, of a dictionary's values, or of a task's result if it has one.</summary>
    public Type? Item { get; init; }

    /// <summary>Whether its items can be written at all.</summary>
    public bool TakesWrites { get; init; }

    /// <summary>A function's one method.</summary>
    public MethodGroup? Invoke { get; init; }

    /// <summary>What becomes of the type's public properties and fields.</summary>
    public MemberUse Members { get; init; }

    /// <inheritdoc cref="HostShape.HasNames"/>
    public bool HasNames { get; init; }

    /// <summary>What its <c>toString</c> gives.</summary>
    public TextForm? Text { get; init; }
}

internal enum MemberUse
{
    None,

    /// <summary>They are keys.</summary>
    Own,

    /// <summary>They can be read, and are not keys.</summary>
    Extra,
}
