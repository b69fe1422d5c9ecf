using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Jailed.Tests.Permissions;

internal sealed record SeenRequest(string Method, string Path, Dictionary<string, string> Headers, byte[] Body);

internal sealed record CannedResponse(int Status, byte[] Body, params string[] Headers)
{
    /// <summary>Closes the connection without a byte.</summary>
    public static CannedResponse HangUp { get; } = new(0, []);

    public bool KeepsConnection { get; init; }

    /// <summary>Takes the place of the answer, and has the connection until it ends.</summary>
    public Func<Stream, Task> Script { get; init; }

    public static CannedResponse Text(string text, int status = 200) => new(status, Encoding.UTF8.GetBytes(text));

    public static CannedResponse Redirect(int status, string location) => new(status, [], $"Location: {location}");
}

/// <summary>A tiny HTTP server on a free loopback port. It never answers a request for which the handler gives null.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly TaskCompletionSource _stalled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Func<SeenRequest, CannedResponse> _respond;

    public LoopbackServer(Func<SeenRequest, CannedResponse> respond)
    {
        _respond = respond;
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    public string Host => $"127.0.0.1:{Port}";

    public string Url => $"http://{Host}";

    public ConcurrentQueue<SeenRequest> Requests { get; } = [];

    public int Connections { get; private set; }

    /// <summary>Ends when the first request is left without an answer.</summary>
    public Task Stalled => _stalled.Task;

    public void Dispose()
    {
        _ended.TrySetResult();
        _listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var client = await _listener.AcceptTcpClientAsync();
            Connections++;
            _ = ServeAsync(client);
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using var connection = client;
        using var reader = new StreamReader(client.GetStream(), Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        while (await ReadAsync(reader) is { } request)
        {
            Requests.Enqueue(request);
            if (_respond(request) is not { } response)
            {
                _stalled.TrySetResult();
                await _ended.Task;
                return;
            }

            if (response.Script is { } script) await script(client.GetStream());
            else if (response != CannedResponse.HangUp) await WriteAsync(client.GetStream(), response);
            if (!response.KeepsConnection) return;
        }
    }

    private static async Task<SeenRequest> ReadAsync(StreamReader reader)
    {
        if ((await reader.ReadLineAsync())?.Split(' ') is not [var method, var path, _]) return null;
        var headers = new Dictionary<string, string>();
        while (await reader.ReadLineAsync() is { Length: > 0 } line && line.Split(':', 2) is [var name, var value])
        {
            headers[name.ToLowerInvariant()] = value.StartsWith(' ') ? value[1..] : value;
        }

        var body = new char[int.Parse(headers.GetValueOrDefault("content-length", "0"), CultureInfo.InvariantCulture)];
        if (body.Length > 0) await reader.ReadBlockAsync(body);
        return new(method, path, headers, Encoding.Latin1.GetBytes(body));
    }

    private static async Task WriteAsync(Stream stream, CannedResponse response)
    {
        string[] head =
        [
            $"HTTP/1.1 {response.Status} {(HttpStatusCode)response.Status}",
            $"Connection: {(response.KeepsConnection ? "keep-alive" : "close")}",
            $"Content-Length: {response.Body.Length}",
            .. response.Headers,
            "",
            "",
        ];
        await stream.WriteAsync(Encoding.UTF8.GetBytes(string.Join("\r\n", head)));
        await stream.WriteAsync(response.Body);
    }
}
