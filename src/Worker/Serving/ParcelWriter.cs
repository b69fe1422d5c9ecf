using System.Runtime.CompilerServices;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>
/// Copies the host's values into one message. A value names its objects by handle, and their contents follow, breadth
/// first and up to a budget, so cycles and shared objects need nothing special. The worker asks for what did not fit.
/// </summary>
internal sealed class ParcelWriter
{
    /// <summary>The values that go with a call or a result, before the worker has asked for any.</summary>
    public const int UsualBudget = 4096;

    /// <summary>A box and an entry in the worker.</summary>
    private const int ValueOverhead = 32;

    private static readonly ConditionalWeakTable<HostShape, MessageWriter> WrittenShapes = [];

    private readonly MessageWriter _writer;
    private readonly ServedCall _call;
    private readonly int _generation;
    private Queue<Handle>? _unsent;
    private Dictionary<HostShape, int>? _shapesSent;
    private HostType? _lastType;
    private int _budget;

    public ParcelWriter(MessageWriter writer, ServedCall call, int budget = UsualBudget)
    {
        (_writer, _call, _budget, _generation) = (writer, call, budget, call.Generation);
        writer.Int(_generation);
    }

    private Handles Handles => _call.Handles;

    /// <summary>An argument, which has yet to meet the host's SerializerOptions.</summary>
    public void Given(object? value, in Finding found) => Value(_call.Serializer is null ? value : Present(value), found);

    public ParcelWriter Value(object? value, in Finding found, bool isGlobal = false)
    {
        switch (value)
        {
            case null or Undefined or bool or double:
                Leaves.Write(_writer, value);
                break;
            case int number:
                _writer.Tag(ValueTag.Number).Double(number);
                break;
            case Thrown(var error):
                Failure(_writer.Tag(ValueTag.Thrown), error);
                break;
            case Mismatch mismatch:
                Failure(_writer.Tag(ValueTag.Mismatch).Text(mismatch.Reason), mismatch.Cause).Text(mismatch.Path);
                break;
            case Refusal refusal:
                _writer.Tag(ValueTag.Refusal).Text(refusal.Reason);
                break;
            case var _ when value == Content.Unread || value == HostObject.End:
                _writer.Tag(value == Content.Unread ? ValueTag.Unread : ValueTag.End);
                break;
            default:
                Opened(Open(value, found), found, isGlobal);
                break;
        }

        return this;
    }

    /// <summary>A task by its number, or with 0, one whose result follows.</summary>
    public ParcelWriter Task(int number)
    {
        _writer.Tag(ValueTag.Task).Int(number);
        return this;
    }

    /// <summary>Ends the values, and adds the content of the object that was used and whatever else fits.</summary>
    public MessageWriter Finish(Handle? used = null, Content? content = null)
    {
        if (used is not null && content is not null) WriteContent(used, content);
        while (_budget > 0 && _unsent is not null && _unsent.TryDequeue(out var next))
        {
            var isSent = next.Source is Blob ? next.SentIn >= 0 : next.SentIn == _generation;
            if (!isSent && ServedCall.Try(() => ReadAhead.Unasked(_call, next.Source, _budget)) is Content ahead) WriteContent(next, ahead);
        }

        return _writer.Int(0);
    }

    private object? Present(object? value) => ServedCall.Try(() => Presentation.Of(_call, value));

    private MessageWriter Failure(MessageWriter writer, Exception? error) =>
        writer.Int(error is null ? 0 : Handles.Keep(error)).OptionalText((error as ScriptVisibleException)?.Message);

    /// <summary>Gives a leaf, a passing blob, a handle, another value or a <see cref="Thrown"/>.</summary>
    private object? Open(object value, in Finding found)
    {
        try
        {
            var opened = value is string or HostObject ? value : TypeOf(value).Open(_call, value);
            opened = Blob.Of(value, opened) ?? opened;
            return opened is HostObject source && !(source is Blob && (found.IsPassing || source.Memory is not null))
                ? Handles.Register(source, found)
                : opened;
        }
        catch (Exception error) when (ServedCall.IsFailure(error))
        {
            return new Thrown(HostCodeException.Unwrap(error));
        }
    }

    private HostType TypeOf(object value) =>
        _lastType?.Type == value.GetType() ? _lastType : _lastType = HostType.Of(_call, value.GetType());

    private void Opened(object? opened, in Finding found, bool isGlobal)
    {
        Handles.RequireRoom(_writer.Size + ((opened as Blob)?.Size ?? 0));
        if (opened is Handle handle) Mention(handle, isGlobal);
        else if (opened is Blob blob) blob.WriteTo(_writer);
        else if (Leaves.Includes(opened) && opened is not byte[]) Leaves.Write(_writer, opened);
        else Value(opened, found, isGlobal);
    }

    private void Mention(Handle handle, bool isGlobal)
    {
        if (isGlobal) handle.Source.AllowMethods();
        var shape = handle.Source.Shape;
        var isNewShape = (_shapesSent ??= []).TryAdd(shape, _shapesSent.Count);
        _writer.Tag(ValueTag.Object).Int(handle.Number).Bool(handle.IsImmutable).Int(_shapesSent[shape]);
        if (isNewShape) _writer.Append(WrittenShapes.GetValue(shape, Shapes.Write));
        if (_budget > 0) (_unsent ??= new()).Enqueue(handle);
    }

    private void WriteContent(Handle owner, Content content)
    {
        var (source, values, before) = (owner.Source, content.Values, _writer.Int(owner.Number).Size);
        if (content.Names is { } names) Handles.RequireRoom(before + names.Sum(name => 2L * name.Length));
        (owner.SentIn, _budget) = (_generation, _budget - ReadAhead.Cost(content));

        // A blob is counted before it is copied.
        if (source is Blob blob) CountUpTo(owner, blob.Size);
        content.WriteHead(_writer);
        var isMade = owner.IsMade || source.Shape.Form == HostForm.Pass;
        for (var i = 0; i < values.Length; i++)
        {
            var key = source.Shape.Members is { } members ? members[i] : content.KeyAt(i);
            Value(values[i], new(owner, key, owner.IsWritable, isMade, IsPassing: source is Blob));
        }

        // A fresh copy replaces the old one, so only what is new is counted.
        var (size, (start, end)) = (_writer.Size - before + ((long)ValueOverhead * values.Length), owner.CopiedItems);
        var last = content.Start + values.Length;
        var isNewPage = source.Shape.Form is HostForm.Array or HostForm.Pass && (content.Start < start || last > end);
        if (isNewPage) owner.CopiedItems = (end == 0 ? content.Start : Math.Min(start, content.Start), Math.Max(end, last));
        CountUpTo(owner, isNewPage ? owner.CopySize + size : size);
    }

    private void CountUpTo(Handle owner, long size)
    {
        var more = Math.Max(0, size - owner.CopySize);
        owner.CopySize += more;
        Handles.CountCopy(more);
    }
}
