using System.Runtime.CompilerServices;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>
/// Reads a script's values from a worker, which is not trusted. What they take in memory is counted as they are
/// built, never higher than the worker counts it, so that only a faulty worker passes the limit.
/// </summary>
/// <param name="message">The message, at the start of a tree.</param>
/// <param name="maxSize">The bytes that all trees together may take.</param>
/// <param name="readNode">Reads what follows a tag that refers to the call: a handle, a reference or a callback.</param>
/// <param name="isResult">Whether the tree goes to the user as it is, and so may hold only the documented types.</param>
/// <param name="readOnly">Whether lists and dictionaries are read-only.</param>
internal sealed class TreeReader(
    Message message, long maxSize, Func<ValueTag, object> readNode, bool isResult = false, bool readOnly = false)
{
    private long _size;

    public object? Read() => Read(0);

    private object? Read(int depth)
    {
        var tag = (ValueTag)message.ReadByte();
        switch (tag)
        {
            case ValueTag.List or ValueTag.Map:
                Message.Require(depth < HostCall.MaxDepth, "a value is nested too deeply");
                RuntimeHelpers.EnsureSufficientExecutionStack();
                Count(TreeSize.Container);
                return tag == ValueTag.List ? ReadList(depth + 1) : ReadMap(depth + 1);
            case ValueTag.Handle when isResult:
            case ValueTag.Reference or ValueTag.Callback when !isResult:
                return readNode(tag);
            case ValueTag.Mismatch when !isResult && depth == 0:
                return new Mismatch(message.ReadText()) { Path = message.ReadText() };
            default:
                var leaf = Leaves.Read(message, tag);
                Message.Require(!isResult || leaf is not Undefined, "a result holds undefined");
                Count(TreeSize.Of(leaf));
                return leaf;
        }
    }

    private object ReadList(int depth)
    {
        var count = message.ReadCount();
        Count((long)TreeSize.Item * count);
        var items = new List<object?>(count);
        while (items.Count < count) items.Add(Read(depth));
        return TreeConverter.Finish(items, readOnly);
    }

    private object ReadMap(int depth)
    {
        var count = message.ReadCount(sizeof(int) + 1);
        Count(TreeSize.OfKey("") * count);
        var entries = new Dictionary<string, object?>(count);
        while (entries.Count < count)
        {
            var key = message.ReadText();
            Count(2L * key.Length);
            Message.Require(entries.TryAdd(key, Read(depth)), "an object has a key twice");
        }

        return TreeConverter.Finish(entries, readOnly);
    }

    private void Count(long bytes) => Message.Require((_size += bytes) <= maxSize, "a value is larger than MaxResultSize");
}
