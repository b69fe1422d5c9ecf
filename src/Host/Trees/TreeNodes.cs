namespace Jailed.HostValues;

// A tree is a script's value, detached from the engine. Its nodes are null, bool, double, string, BigInteger,
// DateTimeOffset, byte[], IReadOnlyList<object?>, IReadOnlyDictionary<string, object?> and the three classes here.

/// <summary>JavaScript's <c>undefined</c>.</summary>
internal sealed class Undefined
{
    public static readonly Undefined Value = new();

    private Undefined()
    {
    }
}

/// <summary>A host's object that the script handed back.</summary>
internal abstract class HostReference(object target)
{
    public object Target { get; } = target;

    /// <summary>One level of what the script sees in it, as a tree, for when the object itself does not fit.</summary>
    public abstract object? Expand();
}

/// <summary>A script's function, passed to a host method.</summary>
internal abstract class ScriptCallback
{
    /// <summary>Calls it. The type of a result that is to be ignored is <see cref="void"/>.</summary>
    public abstract object? Invoke(object?[] arguments, Type resultType);

    /// <summary>Calls it and waits for the promise that it may return.</summary>
    public abstract Task<object?> InvokeAsync(object?[] arguments, Type resultType);
}

/// <summary>A host's object that shows a script some of another, which a host method may be given in its place.</summary>
internal interface IExposure
{
    object Target { get; }
}
