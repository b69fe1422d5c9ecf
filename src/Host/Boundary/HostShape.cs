namespace Jailed.HostValues;

/// <summary>What a value is to a script. There is a view and a declaration for each, so a new kind of value needs neither.</summary>
internal enum HostForm : byte
{
    /// <summary>Reads as <c>undefined</c>.</summary>
    Hidden,

    /// <summary>Null, a boolean, a number, a BigInt or a string.</summary>
    Scalar,
    Date,
    Bytes,

    /// <summary>Each value of the type has a form of its own.</summary>
    Any,

    /// <summary>Stands for its item, or for null.</summary>
    Optional,

    /// <summary>Reading it is an error.</summary>
    Unreadable,

    /// <summary>An object whose keys are those of its shape.</summary>
    Record,

    /// <summary>An object whose keys vary.</summary>
    Dictionary,

    /// <summary>Has a count, and items by index.</summary>
    Array,

    /// <summary>An array that can only be enumerated, and may never end. Calling it starts a pass.</summary>
    Sequence,

    /// <summary>An async iterable. Calling it starts a pass, whose methods are <c>next</c> and <c>return</c>.</summary>
    Stream,
    Pass,
    Function,

    /// <summary>Calling it gives a <see cref="HostTask"/>.</summary>
    Promise,

    /// <summary>A long value with no parts, which a worker is sent once, as the item 0.</summary>
    Blob,
}

/// <summary>The form of a host object, and the names on it. It is all that a script can learn without asking the object.</summary>
internal class HostShape(HostForm form, string[]? members = null)
{
    // Up to here, comparing names is quicker than hashing one.
    private const int ScanLimit = 8;

    private readonly Dictionary<string, int>? _indexByName =
        members?.Length > ScanLimit ? members.Index().ToDictionary(entry => entry.Item, entry => entry.Index) : null;

    public HostForm Form { get; } = form;

    /// <summary>The keys of a record, and otherwise null.</summary>
    public string[]? Members { get; } = members;

    /// <summary>What may be called, each with the most arguments that it takes.</summary>
    public Dictionary<string, int> Methods { get; } = [];

    /// <summary>Names that can be read and are not keys, or null.</summary>
    public string[]? Extras { get; init; }

    /// <summary>Whether any name may turn out to be such an extra.</summary>
    public bool HasNames { get; init; }

    /// <summary>The names that do not show, and that the host could make show.</summary>
    public string[] KeptBack { get; init; } = [];

    /// <summary>Whether the host listed the members one by one.</summary>
    public bool IsListed { get; init; }

    /// <summary>The position in <see cref="Members"/>, or -1.</summary>
    public int IndexOf(string? name)
    {
        if (name is null || Members is not { } names) return -1;
        if (_indexByName is not null) return _indexByName.GetValueOrDefault(name, -1);
        for (var i = 0; i < names.Length; i++)
        {
            if (names[i] == name) return i;
        }

        return -1;
    }
}
