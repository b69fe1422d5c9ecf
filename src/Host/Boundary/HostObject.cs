namespace Jailed.HostValues;

/// <summary>
/// The host boundary: one of the host's values that has parts or can be called. Reflection implements it once for each
/// kind of value, a worker implements it with a proxy, and the views use nothing else.
/// </summary>
/// <remarks>
/// What comes out is the host's own values, or further host objects. What goes in is trees. A member that fails throws,
/// and the caller decides how much of that the script may learn.
/// </remarks>
internal abstract class HostObject
{
    /// <summary>The method name that calls the object itself: it runs a function, awaits a task or starts a pass.</summary>
    public const string Itself = "";

    /// <summary>What a step of a stream gives when there is no more item.</summary>
    public static readonly object End = new();

    protected HostObject(object? target, HostShape shape) => (Target, Shape) = (target ?? this, shape);

    /// <summary>What gives it its identity, and what the host gets back from the script.</summary>
    public object Target { get; }

    public HostShape Shape { get; set; }

    /// <summary>Tells apart the ways in which one target is shown, as under two declared types. It is not negative.</summary>
    public virtual int Variant => 0;

    /// <summary>Set if what it refers to was made for the script, and so counts for as long as the script holds it.</summary>
    public virtual ScriptMemory? Memory => null;

    public virtual int Count(HostCall call) => 0;

    public virtual IReadOnlyList<string> Keys(HostCall call) => Shape.Members ?? [];

    public virtual bool Has(HostCall call, string name) => Shape.Members is null ? !Read(call, name).IsMissing : Shape.IndexOf(name) >= 0;

    /// <summary>Reads a member by name or an item by index. A pass gives its next item, whatever the key.</summary>
    public virtual Reading Read(HostCall call, HostKey key) => Reading.Missing;

    /// <summary>Gives null, or a <see cref="Refusal"/> or a <see cref="Mismatch"/>.</summary>
    public virtual object? Write(HostCall call, HostKey key, object? tree) => new Refusal($"{TypeName} takes no writes");

    /// <summary>Gives null, or a <see cref="Refusal"/>.</summary>
    public virtual Refusal? Remove(HostCall call, HostKey key) => new($"nothing can be deleted from {TypeName}");

    /// <summary>Calls one of the shape's methods. Gives its result, a <see cref="HostTask"/> or a <see cref="Mismatch"/>.</summary>
    public virtual object? Call(HostCall call, string method, object?[] trees) => throw new NotSupportedException();

    /// <summary>For an object that is passed directly as a global.</summary>
    public virtual void AllowMethods()
    {
    }

    /// <summary>Whether nobody can change it, so that a script which may write gets a copy.</summary>
    public virtual bool IsImmutable(HostCall call) => false;

    /// <summary>Whether reading this key is cheap and has no effect, so that a worker may be sent it unasked.</summary>
    public virtual bool MayReadAhead(HostCall call, HostKey key) => false;

    /// <summary>Whether a struct that was read again still has the same value.</summary>
    public virtual bool HasSameValue(HostCall call, HostObject other) =>
        call.Run((Target, other), static pair => pair.Target.Equals(pair.other.Target));

    protected virtual string TypeName => TypeNames.Of(Target.GetType());
}

/// <summary>A member's name, or else an item's index.</summary>
internal readonly record struct HostKey(string? Name, int Index)
{
    /// <summary>Stands for any key at all.</summary>
    public static HostKey Any => new(null, -1);

    /// <summary>Whether it is a name that answers without being one of the object's keys.</summary>
    public bool IsExtra => Name is not null && Index != 0;

    public bool AsksSpelling => Name is not null && Index == 2;

    /// <summary>Tells the children of one object apart, all but certainly.</summary>
    public int Slot => Name is null ? Index : Name.GetHashCode() & int.MaxValue;

    public static HostKey Extra(string name) => new(name, 1);

    /// <summary>Reads as the extra name that equals this one in any case, or as null.</summary>
    public static HostKey SpellingOf(string name) => new(name, 2);

    public static implicit operator HostKey(string name) => new(name, 0);

    public static implicit operator HostKey(int index) => new(null, index);
}

/// <summary>Bytes that several host objects may share, and that are counted once.</summary>
internal sealed record ScriptMemory(long Bytes);

/// <summary>Why nothing can be written at a key, whatever the value.</summary>
internal sealed record Refusal(string Reason);

/// <summary>A value that comes later.</summary>
/// <param name="Ended">Ends when it has come, or has failed.</param>
/// <param name="Result">To be called once, after that. It throws as a member of a host object does.</param>
internal sealed record HostTask(Task Ended, Func<object?> Result);
