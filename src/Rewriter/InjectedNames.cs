namespace Jailed.Rewriter;

/// <summary>
/// Names for injected code. Invariant: no variable of the source starts with <see cref="_prefix"/> and a stem below,
/// so no source can read, shadow or clash with one. They live in the wrapper's scope, which reflection cannot see.
/// </summary>
internal sealed class InjectedNames
{
    private static readonly string[] CheckpointStems =
        [.. Enum.GetNames<Checkpoint>().Select(name => char.ToLowerInvariant(name[0]) + name[1..])];
    private static readonly string[] Stems = [.. CheckpointStems, "fuel", "value", "far", "main"];
    private readonly string _prefix = "$";
    private readonly List<Checkpoint> _used = [];
    private int _temporaries;

    public InjectedNames(HashSet<string> dollarNames)
    {
        if (!dollarNames.Any(name => Stems.Any(stem => name.AsSpan(1).StartsWith(stem)))) return;
        var taken = dollarNames.Select(name => name[..(name.IndexOf('_') + 1)]).ToHashSet();
        _prefix = Enumerable.Range(1, taken.Count + 1).Select(n => $"${n}_").First(prefix => !taken.Contains(prefix));
    }

    public IReadOnlyList<Checkpoint> Used => _used;

    public bool UsesValue { get; private set; }

    /// <summary>The steps left before the next call of <see cref="Checkpoint.Step"/>.</summary>
    public string Fuel => _prefix + "fuel";

    /// <summary>Holds a module's default export.</summary>
    public string Main => _prefix + "main";

    public string this[Checkpoint checkpoint]
    {
        get
        {
            if (!_used.Contains(checkpoint)) _used.Add(checkpoint);
            return _prefix + CheckpointStems[(int)checkpoint];
        }
    }

    /// <summary>The wrapper's scratch variable.</summary>
    public string Value()
    {
        UsesValue = true;
        return _prefix + "value";
    }

    /// <summary>A name that a binding pattern can declare.</summary>
    public string NewTemporary() => $"{_prefix}far{++_temporaries}";
}
