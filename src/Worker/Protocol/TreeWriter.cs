using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>Writes what <see cref="TreeReader"/> reads. <paramref name="writeNode"/> takes the nodes that refer to the call.</summary>
internal sealed class TreeWriter(MessageWriter writer, Action<object> writeNode)
{
    public void Write(object? tree)
    {
        switch (tree)
        {
            case var _ when Leaves.Includes(tree):
                Leaves.Write(writer, tree);
                break;
            case IReadOnlyList<object?> items:
                writer.Tag(ValueTag.List).Int(items.Count);
                foreach (var item in items) Write(item);
                break;
            case IReadOnlyDictionary<string, object?> entries:
                writer.Tag(ValueTag.Map).Int(entries.Count);
                foreach (var (key, value) in entries)
                {
                    writer.Text(key);
                    Write(value);
                }

                break;
            case Mismatch mismatch:
                writer.Tag(ValueTag.Mismatch).Text(mismatch.Reason).Text(mismatch.Path);
                break;
            default:
                writeNode(tree!);
                break;
        }
    }
}
