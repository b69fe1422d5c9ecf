using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>Reads the host's parcels, and keeps one <see cref="RemoteObject"/> for each handle.</summary>
internal sealed class ParcelReader(HostLink link)
{
    private readonly Dictionary<int, RemoteObject> _objects = [];

    /// <summary>Grows whenever the host's code may have changed its data. Content from before is out of date.</summary>
    public int Generation { get; private set; }

    public object?[] Read(Message message, int count)
    {
        var generation = message.ReadInt();
        Generation = Math.Max(Generation, generation);
        var shapes = new List<HostShape>();
        var readValue = () => ReadValue(message, shapes);
        var values = new object?[count];
        for (var i = 0; i < count; i++) values[i] = readValue();
        for (int handle; (handle = message.ReadInt()) != 0;) _objects[handle].Keep(Content.Read(message, readValue), generation);
        return values;
    }

    private object? ReadValue(Message message, List<HostShape> shapes) => (ValueTag)message.ReadByte() switch
    {
        ValueTag.Object => ReadObject(message, shapes),
        ValueTag.Json => HostJson.Parse(message.ReadBytes()),
        ValueTag.MadeJson => HostJson.Parse(HostCall.Unlimited, message.ReadBytes()),
        ValueTag.Task => message.ReadInt() is not 0 and var number ? link.TaskFor(number) : Ended(ReadValue(message, shapes)),
        ValueTag.Thrown => new Thrown(ReadFailure(message)!),
        ValueTag.Mismatch => new Mismatch(message.ReadText(), ReadFailure(message)) { Path = message.ReadText() },
        ValueTag.Refusal => new Refusal(message.ReadText()),
        ValueTag.Unread => Content.Unread,
        ValueTag.End => HostObject.End,
        var tag => Leaves.Read(message, tag),
    };

    private static HostTask Ended(object? result) => new(Task.CompletedTask, () => HostLink.Unwrap(result));

    // A negative number is that of an error which one of the script's callbacks threw.
    private Exception? ReadFailure(Message message) => (message.ReadInt(), message.ReadOptionalText()) switch
    {
        (0, _) => null,
        ( < 0 and var own, _) => link.Callbacks.Thrown(-own),
        (var number, { } text) => new ScriptVisibleException(text, new HostFailure(number)),
        (var number, _) => new HostFailure(number),
    };

    private RemoteObject ReadObject(Message message, List<HostShape> shapes)
    {
        var (handle, isImmutable, shape) = (message.ReadInt(), message.ReadBool(), message.ReadInt());
        if (shape == shapes.Count) shapes.Add(Shapes.Read(message));
        if (!_objects.TryGetValue(handle, out var known)) _objects.Add(handle, known = new(link, handle, shapes[shape], isImmutable));

        // An object that is an argument and a global too is mentioned as the global last.
        known.Shape = shapes[shape];
        return known;
    }
}
