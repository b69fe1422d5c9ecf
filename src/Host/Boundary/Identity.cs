using System.Runtime.CompilerServices;

namespace Jailed.HostValues;

/// <summary>A host's object, or for a value that has no identity of its own, its parent and its slot there.</summary>
internal readonly struct Identity(object owner, int slot) : IEquatable<Identity>
{
    public object Owner { get; } = owner;

    public int Slot { get; } = slot;

    /// <summary>An object that comes in both read-only and writable counts as two.</summary>
    public static Identity Of(HostObject source, bool isWritable) => new(source.Target, (isWritable ? -2 : -1) - (2 * source.Variant));

    public bool Equals(Identity other) => Owner == other.Owner && Slot == other.Slot;

    public override bool Equals(object? obj) => obj is Identity other && Equals(other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(Owner) + Slot;
}
