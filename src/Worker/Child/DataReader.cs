using System.Text.Json;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>Reads what <see cref="DataWriter"/> wrote, and keeps one <see cref="RemoteObject"/> for each of the host's.</summary>
internal sealed class DataReader(HostLink link)
{
    /// <summary>In place of a value that must be asked for at each reading.</summary>
    public static readonly object Computed = new();

    /// <summary>In place of a key that is missing, or after the last item.</summary>
    public static readonly object None = new();

    private const int LargestPage = 1024;
    private static readonly JsonDocumentOptions AnyJson = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = int.MaxValue };

    private readonly Dictionary<int, RemoteObject> _objects = [];
    private int _pageSize = LargestPage / 4;

    /// <summary>Grows whenever the host's code may have changed its data. A copy from before is out of date.</summary>
    public int Generation { get; private set; }

    /// <summary>Small while the script alternates between calling the host and reading, and large while it only reads.</summary>
    public int NextPageSize() => _pageSize = Math.Min(2 * _pageSize, LargestPage);

    public object?[] Read(Message message, int count)
    {
        var generation = message.ReadInt();
        if (generation > Generation) (Generation, _pageSize) = (generation, 1);
        var shapes = new List<RemoteShape>();
        var values = new object?[count];
        for (var i = 0; i < count; i++) values[i] = Value();
        for (int id; (id = message.ReadInt()) != 0;) _objects[id].ReadContent(message, generation, Value);
        return values;

        object? Value() => ReadValue(message, shapes);
    }

    private object? ReadValue(Message message, List<RemoteShape> shapes) => (ValueTag)message.ReadByte() switch
    {
        ValueTag.Object => ReadObject(message, shapes),
        ValueTag.Json => JsonElement.Parse(message.ReadBytes(), AnyJson),
        ValueTag.Task => message.ReadInt() is not 0 and var task ? new RemoteTask(link, link.EndOf(task), null) : new RemoteTask(link, null, ReadValue(message, shapes)),
        ValueTag.Failure => new RemoteFailure(ReadFailure(message)),
        ValueTag.Computed => Computed,
        ValueTag.None => None,
        var tag => Leaves.Read(message, tag),
    };

    // A negative number is that of an error which one of the script's callbacks threw.
    private Exception ReadFailure(Message message) => (message.ReadInt(), message.ReadOptionalText()) switch
    {
        ( < 0 and var own, _) => link.Callbacks.Thrown(-own),
        (var id, { } text) => new ScriptVisibleException(text, new HostFailure(id)),
        (var id, _) => new HostFailure(id),
    };

    private RemoteObject ReadObject(Message message, List<RemoteShape> shapes)
    {
        var (id, kind, shape) = (message.ReadInt(), (HandleKind)message.ReadByte(), message.ReadInt());
        if (shape == shapes.Count) shapes.Add(new(message));
        if (!_objects.TryGetValue(id, out var known)) _objects.Add(id, known = new(link, id, kind));

        // An object that is an argument and a global too is mentioned as the global last.
        known.Shape = shapes[shape];
        return known;
    }
}

/// <summary>An <see cref="ObjectShape"/> as names.</summary>
internal sealed class RemoteShape : IMethodNames
{
    private readonly string[] _keptBack;
    private readonly string[] _methods;
    private readonly int[] _maxArguments;

    public RemoteShape(Message message)
    {
        (IsListed, Members, _keptBack, _methods) = (message.ReadBool(), message.ReadTexts(), message.ReadTexts(), message.ReadTexts());
        _maxArguments = Array.ConvertAll(_methods, _ => message.ReadInt());
    }

    public string[] Members { get; }

    public bool IsListed { get; }

    public bool HasAny => _methods.Length + _keptBack.Length > 0;

    public int? SlotOf(string name) => Array.IndexOf(_methods, name) is >= 0 and var index ? int.MinValue + index : null;

    public bool KeepsBack(string name) => _keptBack.Contains(name);

    /// <summary>A delegate's one method has the empty name.</summary>
    public int MaxArgumentsOf(string method) => _maxArguments[Array.IndexOf(_methods, method)];
}
