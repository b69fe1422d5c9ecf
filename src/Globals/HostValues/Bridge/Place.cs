namespace Jailed.Globals.HostValues;

/// <summary>Where the script first met a host value, and whether it may write there. The text of the path is made only for an error.</summary>
internal readonly struct Place
{
    // A view keeps its parents alive, so a walk down a long linked list must forget where it began.
    private const int MaxDepth = 32;
    private const int MaxRootLength = 200;

    private readonly string? _name;
    private readonly byte _depth;

    private Place(HostView? parent, string? name, int slot, int depth, bool isWritable) =>
        (Parent, _name, Slot, _depth, IsWritable) = (parent, name, slot, (byte)depth, isWritable);

    public HostView? Parent { get; }

    /// <summary>Tells the children of one parent apart. Without a name, it is the index.</summary>
    public int Slot { get; }

    public bool IsWritable { get; }

    public static Place Argument(int index, bool isWritable) => new(null, null, index, 0, isWritable);

    public static Place Root(string name, bool isWritable) => new(null, name, 0, 0, isWritable);

    /// <summary>The place of a child of <paramref name="owner"/>, which is the view at this place.</summary>
    public Place Child(HostView owner, string? name, int slot) => new(owner, name, slot, _depth + 1, IsWritable);

    /// <summary>What a view stores.</summary>
    public Place ToKeep() => _depth > MaxDepth ? new(null, _name, Slot, 1, IsWritable) : this;

    /// <summary>The same path, for a value that is not the child in that slot, such as the result of a task there.</summary>
    public Place Alone() => _depth == 0 ? this : Root(Shortened(ToString()), IsWritable);

    /// <summary>The place of what the function here returns.</summary>
    public Place Result() => Root(Shortened(ToString()) + "()", IsWritable);

    public override string ToString() => _depth == 0
        ? _name ?? "arguments" + PathText.Step(Slot)
        : (Parent?.Place.ToString() ?? "(…)") + (_name is null ? PathText.Step(Slot) : PathText.Step(_name));

    // A chain of calls, such as "page.next().next()", has no end.
    private static string Shortened(string path) => path.Length > MaxRootLength ? "…" + path[^MaxRootLength..] : path;
}
