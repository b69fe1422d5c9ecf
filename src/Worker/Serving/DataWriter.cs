using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>
/// Copies the host's values into one message. A value names its objects by number, and their contents follow, breadth
/// first and up to a budget, so cycles and shared objects need nothing special. The worker asks for what did not fit.
/// </summary>
internal sealed class DataWriter
{
    /// <summary>The values that go with a call or a result, before the worker has asked for any.</summary>
    public const int UsualBudget = 4096;

    private const int LongText = 1024;
    private const int BlobBytesPerValue = 256;

    /// <summary>A box and an entry in the worker.</summary>
    private const int ValueOverhead = 32;

    private static readonly ConditionalWeakTable<object, MessageWriter> Shapes = [];

    private readonly MessageWriter _writer;
    private readonly HostObjects _objects;
    private readonly int _generation;
    private Queue<HostObject>? _unsent;
    private Dictionary<object, int>? _shapesSent;
    private int _budget;

    public DataWriter(MessageWriter writer, HostObjects objects, int budget = UsualBudget)
    {
        (_writer, _objects, _budget, _generation) = (writer, objects, budget, objects.Generation);
        writer.Int(_generation);
    }

    /// <summary>An argument or a global.</summary>
    public DataWriter Held(object? value, bool isGlobal) => Value(value, new(null, 0, IsMade: false, IsGlobal: isGlobal));

    /// <summary>What a method, a getter or a task gave.</summary>
    public DataWriter Made(object? value, HostObject? owner = null, int slot = 0) => Value(value, new(owner, slot, IsMade: true, IsPassing: true));

    /// <summary>A task's number, or 0 if its result follows.</summary>
    public DataWriter Task(int number)
    {
        _writer.Tag(ValueTag.Task).Int(number);
        return this;
    }

    /// <summary>Ends the values, and adds the content that was asked for and whatever else fits.</summary>
    public MessageWriter Finish(HostObject? asked = null, Content? content = null)
    {
        if (asked is not null) WriteContent(asked, content);
        while (_budget > 0 && _unsent is not null && _unsent.TryDequeue(out var next))
        {
            if (next.Kind == HandleKind.Blob)
            {
                if (next.SentIn < 0 && SizeOf(next.Target) <= (long)_budget * BlobBytesPerValue) WriteContent(next, null);
            }
            else if (next.SentIn != _generation && HostCode.Try(() => Contents.Ahead(next, _budget)) is Content ahead)
            {
                WriteContent(next, ahead);
            }
        }

        return _writer.Int(0);
    }

    private static long SizeOf(object blob) => blob switch
    {
        string text => 2L * text.Length,
        JsonElement json => JsonMarshal.GetRawUtf8Value(json).Length,
        _ => Scalars.ToBytes(blob).Length,
    };

    private static HandleKind HandleKindOf(HostKind kind) => kind switch
    {
        HostKind.Object or HostKind.Exposure => HandleKind.Record,
        HostKind.List or HostKind.Collection => HandleKind.List,
        HostKind.Sequence => HandleKind.Sequence,
        HostKind.Dictionary => HandleKind.Dictionary,
        HostKind.AsyncSequence => HandleKind.Stream,
        HostKind.Delegate => HandleKind.Function,
        HostKind.Task => HandleKind.Task,
        _ => HandleKind.Blob,
    };

    /// <summary>Names only. The worker needs those that are kept back to say why a script cannot use them.</summary>
    private static MessageWriter Describe(HostObject source)
    {
        var shape = source.Shape;
        var methods = source.Type.Invoke is { } invoke ? new Dictionary<string, MethodGroup> { [""] = invoke } : shape.Callable;
        var names = shape.Type.Methods.Select(method => method.Name).Concat(shape.Type.Members.Select(member => member.Name)).Distinct();
        var part = new MessageWriter(default).Bool(shape.IsListed).Texts([.. shape.Members.Select(member => member.Name)]).Texts([.. names.Where(shape.KeepsBack)]).Texts([.. methods.Keys]);

        // A method that cannot be reflected over fails when it is called.
        foreach (var method in methods.Values) part.Int(HostCode.Try(() => method.MaxArguments) as int? ?? 0);
        return part;
    }

    private void WriteContent(HostObject owner, Content? content)
    {
        var before = _writer.Int(owner.Id).Size;
        owner.SentIn = _generation;
        if (content is null)
        {
            var size = SizeOf(owner.Target);
            ChargeUpTo(owner, size);
            _budget -= (int)(size / BlobBytesPerValue);
            Blob(owner.Target);
            return;
        }

        var values = content.Values;
        var isList = owner.Kind is HandleKind.List or HandleKind.Sequence;
        if (isList) _writer.Int(content.Count).Int(content.Start).Int(values.Length);
        if (content.Keys is { } keys)
        {
            _objects.RequireRoom(_writer.Size + keys.Sum(key => 2L * key.Length));
            _writer.Bool(content.Count >= 0).Texts(keys);
        }

        _budget -= 1 + values.Length;
        var isMade = owner.IsMade || owner.Kind == HandleKind.Sequence || (owner.Kind != HandleKind.Record && !Contents.IsStored(owner));
        for (var i = 0; i < values.Length; i++) Value(values[i], new(owner, content.Keys?[i].GetHashCode() ?? content.Start + i, isMade));

        // A fresh copy replaces the old one, so only what is new is charged.
        var (copied, (start, end)) = (_writer.Size - before + ((long)ValueOverhead * values.Length), owner.ChargedItems);
        var isNewPage = isList && (content.Start < start || content.Start + values.Length > end);
        if (isNewPage) owner.ChargedItems = (end == 0 ? content.Start : Math.Min(start, content.Start), Math.Max(end, content.Start + values.Length));
        ChargeUpTo(owner, isNewPage ? owner.Charged + copied : copied);
    }

    private void ChargeUpTo(HostObject owner, long size)
    {
        var more = Math.Max(0, size - owner.Charged);
        owner.Charged += more;
        _objects.Charge(more);
    }

    private DataWriter Value(object? value, in Origin origin)
    {
        _objects.RequireRoom(_writer.Size);
        switch (value)
        {
            case null or Undefined or bool or double or string { Length: < LongText }:
                Leaves.Write(_writer, value);
                break;
            case int number:
                _writer.Tag(ValueTag.Number).Double(number);
                break;
            case Thrown(var error):
                _writer.Tag(ValueTag.Failure).Int(_objects.Keep(error)).OptionalText((error as ScriptVisibleException)?.Message);
                break;
            case var _ when value == Contents.Computed || value == AsyncCursor.End:
                _writer.Tag(value == Contents.Computed ? ValueTag.Computed : ValueTag.None);
                break;
            default:
                // Reflection fails if an assembly is missing, and JSON if its document was disposed.
                var type = HostType.Known(value.GetType()) ?? HostCode.Try(() => HostType.Of(value.GetType()));
                if (type is HostType known) Typed(value, known, origin);
                else Value(type, origin);
                break;
        }

        return this;
    }

    private void Typed(object value, HostType type, in Origin origin)
    {
        switch (type.Kind)
        {
            case HostKind.Forbidden:
                _writer.Tag(ValueTag.Undefined);
                return;
            case HostKind.Scalar when value is not string:
                Leaves.Write(_writer, Scalars.ToPlain(value));
                return;
            case HostKind.Date:
                Leaves.Write(_writer, Scalars.ToInstant(value));
                return;
            case HostKind.Json when HostCode.Try(() => JsonValues.Unwrap(value)) is var plain && (plain is not JsonElement || value is not JsonElement):
                Value(plain, origin);
                return;
        }

        var kind = HandleKindOf(type.Kind);
        if (kind == HandleKind.Blob && origin.IsPassing)
        {
            Blob(value);
            return;
        }

        var handle = _objects.Register(value, type, kind, origin.Owner, origin.Slot, origin.IsMade, kind == HandleKind.Blob && origin.IsMade ? SizeOf(value) : 0);
        if (origin.IsGlobal && type.Kind == HostKind.Object) handle.Shape = type.AsGlobal;
        _shapesSent ??= [];
        var isNewShape = _shapesSent.TryAdd(handle.Shape, _shapesSent.Count);
        _writer.Tag(ValueTag.Object).Int(handle.Id).Byte((byte)kind).Int(_shapesSent[handle.Shape]);
        if (isNewShape) _writer.Append(Shapes.GetOrAdd(handle.Shape, static (_, source) => Describe(source), handle));
        if (_budget > 0) (_unsent ??= new()).Enqueue(handle);
    }

    private void Blob(object blob)
    {
        _objects.RequireRoom(_writer.Size + SizeOf(blob));
        _ = blob switch
        {
            string text => _writer.Tag(ValueTag.Text).Text(text),
            JsonElement json => _writer.Tag(ValueTag.Json).Bytes(JsonMarshal.GetRawUtf8Value(json)),
            _ => _writer.Tag(ValueTag.Bytes).Bytes(Scalars.ToBytes(blob).Span),
        };
    }

    /// <summary>Where a value was found. One that is passing is not read again, so a blob needs no number.</summary>
    private readonly record struct Origin(HostObject? Owner, int Slot, bool IsMade, bool IsPassing = false, bool IsGlobal = false);
}
