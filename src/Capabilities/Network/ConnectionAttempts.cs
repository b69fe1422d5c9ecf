namespace Jailed.Capabilities;

/// <summary>
/// Ends the connections that are still being made for a request when that request is given up. The framework would go on with
/// each for seconds, so a script that aborts in a loop could open any number.
/// </summary>
internal sealed class ConnectionAttempts(CancellationToken requestToken)
{
    private static readonly HttpRequestOptionsKey<ConnectionAttempts> Key = new("JailedFunction.Attempts");
    private readonly List<CancellationTokenRegistration> _handshakes = [];

    /// <summary>The handler's filter, which it calls once a connection is ready. From then on it may serve any call.</summary>
    public static Func<SocketsHttpPlaintextStreamFilterContext, CancellationToken, ValueTask<Stream>> NoteReady { get; } = (context, _) =>
    {
        Of(context.InitialRequestMessage).Release();
        return new(context.PlaintextStream);
    };

    public CancellationToken Token => requestToken;

    /// <summary>A request that a handler of the host's made anew is left to the framework.</summary>
    public static ConnectionAttempts Of(HttpRequestMessage request) =>
        request.Options.TryGetValue(Key, out var attempts) ? attempts : new(CancellationToken.None);

    public void AttachTo(HttpRequestMessage request) => request.Options.Set(Key, this);

    public void WatchHandshake(IDisposable socket)
    {
        lock (_handshakes) _handshakes.Add(requestToken.Register(socket.Dispose));
    }

    private void Release()
    {
        lock (_handshakes) _handshakes.ForEach(handshake => handshake.Dispose());
    }
}
