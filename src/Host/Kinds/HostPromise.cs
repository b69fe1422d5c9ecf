namespace Jailed.HostValues;

/// <summary>A Task or a ValueTask.</summary>
internal sealed class HostPromise(object target, ObjectShape shape, AsyncAccess access) : ReflectedObject(target, shape)
{
    // A ValueTask may be used only once.
    private Task? _task;

    public static HostKind? KindOf(Type type) => AsyncAccess.ForTask(type) is { } access
        ? new(HostForm.Promise, (_, value, shape) => new HostPromise(value, shape, access)) { Item = access.ItemType }
        : null;

    /// <summary>The host holds <paramref name="heldBytes"/> of the script's until the task ends.</summary>
    public HostTask Start(HostCall call, bool hasResult, long heldBytes)
    {
        var task = _task ??= Target as Task ?? call.Run((access, Target), static value => value.access.AsTask(value.Target));
        call.Hold(heldBytes);
        return new(task, () =>
        {
            call.Hold(-heldBytes);
            call.Changes++;
            if (!task.IsCompletedSuccessfully) call.Run(task.GetAwaiter().GetResult);
            return hasResult ? access.ResultOf(task) : Undefined.Value;
        });
    }

    protected override object? CallItself(HostCall call, object?[] trees) => Start(call, hasResult: true, heldBytes: 0);
}
