using Jailed.Globals;
using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Workers;

/// <summary>One of the host's objects, with as much of its content as has been copied. It asks for the rest.</summary>
internal sealed class RemoteObject(HostLink link, int id, HandleKind kind) : ForeignObject
{
    private int _generation = -1;
    private object?[]? _members;
    private Dictionary<int, object?>? _items;
    private Dictionary<string, object?>? _entries;
    private object? _blob;

    /// <summary>Of a list's items or a dictionary's entries, or -1 while some are unknown.</summary>
    private int _count = -1;

    public HostLink Link => link;

    public int Id => id;

    public RemoteShape Shape { get; set; } = null!;

    public override IMethodNames Methods => Shape;

    /// <summary>A sequence is enumerated once, so its items do not go out of date.</summary>
    private bool IsCurrent => _generation == link.Data.Generation || (kind == HandleKind.Sequence && _items is not null);

    public override JsValue ToScript(HostBridge bridge, in Place place)
    {
        if (kind == HandleKind.Blob)
        {
            if (_blob is null) Fetch(0, null, place);
            return bridge.ToScript(_blob, place);
        }

        var identity = Identity.Of(this, isWritable: false);
        return bridge.Importer.Identities.Find(identity) ?? bridge.Importer.Identities.Add(identity, kind switch
        {
            HandleKind.Record => new RemoteRecordView(bridge, this, place),
            HandleKind.Dictionary => new RemoteDictionaryView(bridge, this, place),
            HandleKind.List or HandleKind.Sequence => new RemoteListView(bridge, this, place),
            HandleKind.Stream => new RemoteStreamView(bridge, this, place),
            HandleKind.Function => new RemoteFunction(bridge, this, place, null),
            _ => bridge.ToScript(Read(0, place), place),
        });
    }

    public override JsValue NewMethod(HostBridge bridge, string name, in Place place) => new RemoteFunction(bridge, this, place, name);

    public JsValue Member(HostBridge bridge, int index, in Place place)
    {
        if (!IsCurrent && _members?[index] != DataReader.Computed) Fetch(0, null, place);
        return _members![index] == DataReader.Computed ? bridge.MadeToScript(Read(index, place), place) : bridge.ToScript(_members[index], place);
    }

    public int Count(in Place place)
    {
        while (!IsCurrent || _count < 0) Fetch(kind == HandleKind.Sequence ? _items?.Count ?? 0 : -1, null, place);
        return _count;
    }

    /// <summary><see cref="DataReader.None"/> past the end.</summary>
    public object? Item(int index, in Place place)
    {
        while (true)
        {
            if (IsCurrent && _items!.TryGetValue(index, out var item)) return item;
            if (IsCurrent && _count >= 0 && index >= _count) return DataReader.None;
            Fetch(kind == HandleKind.Sequence ? _items?.Count ?? 0 : index, null, place);
        }
    }

    /// <summary><see cref="DataReader.None"/> if there is no such key.</summary>
    public object? Entry(string key, in Place place, bool wantsValue)
    {
        while (true)
        {
            if (IsCurrent && _entries!.TryGetValue(key, out var entry) && (entry != DataReader.Computed || !wantsValue)) return entry;
            if (IsCurrent && _count >= 0 && !_entries!.ContainsKey(key)) return DataReader.None;
            Fetch(0, key, place);
        }
    }

    public IEnumerable<string> Keys(in Place place)
    {
        while (!IsCurrent || _count < 0) Fetch(0, null, place);
        return _entries!.Keys;
    }

    public void ReadContent(Message message, int generation, Func<object?> readValue)
    {
        if (generation != _generation && kind != HandleKind.Sequence) (_items, _entries, _count) = (null, null, -1);
        _generation = generation;
        switch (kind)
        {
            case HandleKind.Record:
                _members = Array.ConvertAll(Shape.Members, _ => readValue());
                break;
            case HandleKind.Dictionary:
                var (isWhole, keys) = (message.ReadBool(), message.ReadTexts());
                if (isWhole || _entries is null) (_entries, _count) = (new(keys.Length), isWhole ? keys.Length : -1);
                foreach (var key in keys) _entries[key] = readValue();
                break;
            case HandleKind.List or HandleKind.Sequence:
                (_count, var start, var length) = (message.ReadInt(), message.ReadInt(), message.ReadInt());
                _items ??= new(length);
                for (var i = 0; i < length; i++) _items[start + i] = readValue();
                break;
            default:
                _blob = readValue();
                break;
        }
    }

    private object? Read(int index, in Place place) => link.AskForData(new MessageWriter(MessageKind.Read).Int(id).Int(index), place);

    private void Fetch(int index, string? key, in Place place) =>
        link.AskForData(new MessageWriter(MessageKind.Fetch).Int(id).Int(index).OptionalText(key).Int(link.Data.NextPageSize()), place);
}
