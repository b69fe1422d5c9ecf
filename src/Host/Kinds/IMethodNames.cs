namespace Jailed.HostValues;

/// <summary>What a view must know about a name that is not data: whether it is a method, or one that is kept back.</summary>
internal interface IMethodNames
{
    /// <summary>Whether a <see cref="JailExposure"/> chose the members.</summary>
    bool IsListed { get; }

    /// <summary>False if no name is a method or is kept back.</summary>
    bool HasAny { get; }

    /// <summary>A negative number that tells a callable method from the others, or null.</summary>
    int? SlotOf(string name);

    /// <summary>For a name that does not show: whether the host could make it show.</summary>
    bool KeepsBack(string name);
}
