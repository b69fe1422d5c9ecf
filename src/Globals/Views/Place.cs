using Jailed.Engines;
using Jailed.HostValues;

namespace Jailed.Globals;

/// <summary>
/// Where the script first met a host value, and whether it may write there. The text of the path is made only for an error.
/// </summary>
internal readonly record struct Place : IHoldsHostData
{
    // A view keeps its parents alive, so a walk down a long linked list must forget where it began.
    private const int MaxDepth = 32;
    private const int MaxRootLength = 200;

    public HostView? Parent { get; private init; }

    /// <summary>That of a value here that has none of its own. It needs a parent.</summary>
    public Identity Identity => new(Parent!, new HostKey(Name, Index).Slot);

    public bool IsWritable { get; private init; }

    /// <summary>Whether the host's code produced the value or one above it, so that it may exist only for the script.</summary>
    public bool IsProduced { get; init; }

    private string? Name { get; init; }

    private int Index { get; init; }

    private byte Depth { get; init; }

    public static Place Argument(int index, bool isWritable) => new() { Index = index, IsWritable = isWritable };

    public static Place Root(string name, bool isWritable) => new() { Name = name, IsWritable = isWritable };

    /// <summary>The place of a child of <paramref name="owner"/>, which is the view at this place.</summary>
    public Place Child(HostView owner, HostKey key) =>
        this with { Parent = owner, Name = key.Name, Index = key.Index, Depth = (byte)(Depth + 1) };

    /// <summary>What a view stores.</summary>
    public Place ToKeep() => Depth > MaxDepth ? this with { Parent = null, Depth = 1 } : this;

    /// <summary>The same path, for a value that is not the child in that slot, such as the result of a task there.</summary>
    public Place Alone() => Depth == 0 ? this : Root(Shortened(ToString()), IsWritable);

    /// <summary>The place of what the function here returns.</summary>
    public Place Result() => Root(Shortened(ToString()) + "()", IsWritable);

    public override string ToString() => Depth == 0
        ? Name ?? "arguments" + PathText.Step(Index)
        : (Parent?.Place.ToString() ?? "(…)") + (Name is null ? PathText.Step(Index) : PathText.Step(Name));

    // A chain of calls, such as "page.next().next()", has no end.
    private static string Shortened(string path) => path.Length > MaxRootLength ? "…" + path[^MaxRootLength..] : path;
}
