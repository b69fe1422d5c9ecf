using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>
/// Answers the proxies from the host objects that a call in process would use. A worker may have been taken over, so each
/// request gets only what a script could have of its handle.
/// </summary>
internal sealed class ObjectServer(ServedCall call, HostCallbacks callbacks, HostTasks tasks)
{
    private const int LargestPage = 1024;

    private int _pageSize = LargestPage / 4;
    private int _pageGeneration;

    /// <exception cref="InvalidDataException">The request is one that no sound worker makes.</exception>
    public MessageWriter Answer(Message message) => call.AnswerInTurn(() =>
    {
        var request = UseObject.Read(message);
        var handle = call.Handles[request.Handle];
        Message.Require(IsSound(request, handle), "it used an object in a way that a script cannot");
        var (reader, trees) = (callbacks.TreesIn(message, handle.IsWritable), new object?[request.Trees]);
        for (var i = 0; i < trees.Length; i++) trees[i] = reader.Read();

        // Copying is not the script's time, and the host's own code is.
        var isCopying = request.Use <= ObjectUse.Read && ServedCall.Try(() => handle.Source.MayReadAhead(call, request.Key)) is true;
        var (reading, content) = isCopying ? Use(request, handle, trees) : call.OnTheClock(() => Use(request, handle, trees));
        if (reading.Value is HostTask task) return tasks.Announce(task, handle.IsWritable);

        // A getter's blob may be a new one each time.
        var isPassing = reading.Origin == Origin.Made || (reading.Origin == Origin.Computed && handle.Source.Shape.Members is not null);
        var isMade = handle.IsMade || (!isCopying && reading.Origin != Origin.Stored);
        var found = new Finding(request.Use == ObjectUse.Read ? handle : null, request.Key, handle.IsWritable, isMade, isPassing);
        var origin = isPassing ? Origin.Made : reading.Origin == Origin.Number ? Origin.Stored : reading.Origin;
        var budget = isPassing ? ParcelWriter.UsualBudget : _pageSize * ReadAhead.ValuesPerItem;
        var parcel = new ParcelWriter(call.NewAnswer(AnswerStatus.Done, origin), call, budget);
        return parcel.Value(ReadAhead.ValueOf(reading), found).Finish(handle, content);
    });

    private bool IsSound(UseObject request, Handle handle)
    {
        var (shape, key) = (handle.Source.Shape, request.Key);
        var hasNames = shape.Form is HostForm.Record or HostForm.Dictionary;
        var fitsForm = key.Index >= 0 && (!hasNames || key.Name is not null);
        return request.Use switch
        {
            ObjectUse.Count => shape.Form == HostForm.Array && request.Trees == 0 && key == default,
            ObjectUse.Keys => hasNames && request.Trees == 0,
            ObjectUse.Has or ObjectUse.Read => fitsForm && request.Trees == 0,
            ObjectUse.Write or ObjectUse.Remove =>
                fitsForm && handle.IsWritable && request.Trees == (request.Use == ObjectUse.Write ? 1 : 0),
            ObjectUse.Call => shape.Methods.TryGetValue(key.Name ?? "?", out var most)
                && request.Trees <= Math.Min(most, call.Settings.MemoryLimit / sizeof(long)),
            _ => false,
        };
    }

    private (Reading, Content?) Use(UseObject request, Handle handle, object?[] trees)
    {
        var (source, key) = (handle.Source, request.Key);
        try
        {
            if (request.Use == ObjectUse.Keys) return (default, ReadAhead.Whole(call, source));
            if (request.Use == ObjectUse.Count) return (default, Around(handle, key) ?? new([], source.Count(call)));
            var reading = request.Use switch
            {
                ObjectUse.Read => source.Read(call, key),
                ObjectUse.Has => Reading.Stored(source.Has(call, key.Name ?? "")),
                ObjectUse.Call => new(Origin.Made, source.Call(call, key.Name!, trees)),
                _ => Reading.Stored(Change(source, request, trees)),
            };
            return (reading, request.Use == ObjectUse.Call || key.IsExtra ? null : Around(handle, key));
        }
        catch (Exception error) when (ServedCall.IsFailure(error))
        {
            return (Reading.Stored(new Thrown(HostCodeException.Unwrap(error))), null);
        }
    }

    private object? Change(HostObject source, UseObject request, object?[] trees)
    {
        try
        {
            return request.Use == ObjectUse.Write ? source.Write(call, request.Key, trees[0]) : source.Remove(call, request.Key);
        }
        finally
        {
            call.Writes++;
        }
    }

    private Content? Around(Handle handle, HostKey key)
    {
        if (handle.Source.Shape.Form == HostForm.Record && handle.SentIn == call.Generation) return null;

        // Pages are small while the script alternates between changing the host and reading, and large while it only reads.
        _pageSize = _pageGeneration == call.Generation ? Math.Min(2 * _pageSize, LargestPage) : 2;
        _pageGeneration = call.Generation;
        return ServedCall.Try(() => ReadAhead.Around(call, handle.Source, key, _pageSize)) as Content;
    }
}
