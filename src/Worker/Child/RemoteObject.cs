using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>
/// The proxy for one of the host's objects. It answers from what it has been sent, until the host's code may have changed
/// that, and otherwise asks. The host sends more with each answer.
/// </summary>
internal sealed class RemoteObject(HostLink link, int handle, HostShape shape, bool isImmutable) : HostObject(null, shape)
{
    private int _generation = -1;
    private int _count = -1;
    private IReadOnlyList<string>? _keys;
    private object?[]? _members;
    private Dictionary<HostKey, object?>? _children;

    public int Handle => handle;

    /// <summary>A pass and a blob do not change.</summary>
    private bool IsCurrent => _generation == link.Parcels.Generation || Shape.Form is HostForm.Pass or HostForm.Blob;

    public override bool IsImmutable(HostCall call) => isImmutable;

    public override int Count(HostCall call)
    {
        if (!IsCurrent || _count < 0) Ask(ObjectUse.Count);
        return _count;
    }

    public override IReadOnlyList<string> Keys(HostCall call)
    {
        if (Shape.Members is { } members) return members;
        if (!IsCurrent || _keys is null) Ask(ObjectUse.Keys);
        call.Reserve((double)HostDictionary.EntrySize * _keys!.Count);
        return _keys;
    }

    public override bool Has(HostCall call, string name) =>
        Shape.Members is not null ? base.Has(call, name)
        : TryFind(name, out var value) ? value != End
        : (bool)Ask(ObjectUse.Has, name).Value!;

    public override Reading Read(HostCall call, HostKey key)
    {
        if (TryFind(key, out var value) && value != Content.Unread)
        {
            if (Shape.Form == HostForm.Pass) _children?.Remove(key);
            return value == End ? Reading.Missing : Reading.Stored(value);
        }

        var reading = Ask(ObjectUse.Read, key);
        return Shape.Form == HostForm.Blob ? Read(call, key) : reading;
    }

    public override object? Write(HostCall call, HostKey key, object? tree) => Ask(ObjectUse.Write, key, tree).Value;

    public override Refusal? Remove(HostCall call, HostKey key) => (Refusal?)Ask(ObjectUse.Remove, key).Value;

    public override object? Call(HostCall call, string method, object?[] trees) => Ask(ObjectUse.Call, method, trees).Value;

    public void Keep(Content content, int generation)
    {
        if (generation != _generation && Shape.Form != HostForm.Pass) (_count, _keys, _children) = (-1, null, null);
        _generation = generation;
        if (content.Count >= 0) (_count, _keys) = (content.Count, content.Names);
        if (Shape.Members is not null)
        {
            _members = content.Values;
            return;
        }

        _children ??= new(content.Values.Length);
        for (var i = 0; i < content.Values.Length; i++) _children[content.KeyAt(i)] = content.Values[i];
    }

    private bool TryFind(HostKey key, out object? value)
    {
        value = End;
        if (key.IsExtra) return false;
        if (Shape.Members is not null)
        {
            var index = Shape.IndexOf(key.Name);
            if (index >= 0) value = IsCurrent ? _members![index] : Content.Unread;
            return true;
        }

        if (!IsCurrent || _children is null) return false;
        if (_children.TryGetValue(key, out value)) return true;
        value = End;
        return key.Name is null ? _count >= 0 && key.Index >= _count : _keys is not null;
    }

    private Reading Ask(ObjectUse use, HostKey key = default, params ReadOnlySpan<object?> trees) =>
        link.Ask(new UseObject(handle, use, key, trees.Length).Write(), trees);
}
