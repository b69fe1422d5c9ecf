namespace Jailed.HostValues;

/// <summary>An IAsyncEnumerable.</summary>
internal sealed class HostStream(object target, ObjectShape shape, AsyncAccess access) : ReflectedObject(target, shape)
{
    public const string Next = "next";
    public const string Return = "return";

    private static readonly HostShape PassShape = new(HostForm.Pass) { Methods = { [Next] = 0, [Return] = 0 } };

    public static HostKind? KindOf(Type type) => AsyncAccess.ForSequence(type) is { } access
        ? new(HostForm.Stream, (_, value, shape) => new HostStream(value, shape, access)) { Item = access.ItemType }
        : null;

    protected override object? CallItself(HostCall call, object?[] trees)
    {
        var pass = new Pass(access.Items(Target, call.Token).GetAsyncEnumerator(call.Token));
        call.Opened(pass.CloseAsync);
        return pass;
    }

    /// <summary>A script may ask for several steps at once and a .NET enumerator allows one, so each waits for the one before.</summary>
    private sealed class Pass(IAsyncEnumerator<object?> items) : HostObject(null, PassShape)
    {
        private Task _last = Task.CompletedTask;

        public override object? Call(HostCall call, string method, object?[] trees)
        {
            var step = call.Run((pass: this, method), static ask => ask.pass.Enqueue(close: ask.method == Return));
            call.Changes++;
            return new HostTask(step, () =>
            {
                call.Changes++;
                if (!step.IsCompletedSuccessfully || step.Result == End) call.Closed(CloseAsync);
                return step.IsCompletedSuccessfully ? step.Result : call.Run(step, static failed => failed.GetAwaiter().GetResult());
            });
        }

        public ValueTask CloseAsync() => new(Enqueue(close: true));

        private Task<object?> Enqueue(bool close)
        {
            var step = StepAsync(_last, close);
            _last = step;
            return step;
        }

        // The enumerator is a compiler's iterator, which stays quiet after its end, its failure or its disposal.
        private async Task<object?> StepAsync(Task previous, bool close)
        {
            await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!close) return await items.MoveNextAsync().ConfigureAwait(false) ? items.Current : End;
            await items.DisposeAsync().ConfigureAwait(false);
            return End;
        }
    }
}
