using System.Text;
using System.Text.Json;
using Jailed.Tests.Permissions;
using Jailed.Tests.Support;

namespace Jailed.Tests.Platform;

/// <summary>A loopback server that takes the steps in each request's path, as fixtures/platform/network/record.js describes.</summary>
internal sealed class ScriptedServer : IDisposable
{
    private readonly LoopbackServer _server;
    private int _held;

    public ScriptedServer() => _server = new(request => new(0, []) { Script = stream => TakeStepsAsync(request, stream) });

    public string Host => _server.Host;

    /// <summary>The connections that it holds and that the client has not closed.</summary>
    public int Held => Volatile.Read(ref _held);

    /// <summary>A statement that declares the functions of tools.js.</summary>
    public string Tools =>
        $"const {{ at, head, listen }} = ({Repository.Read("fixtures", "platform", "network", "tools.js")})('{_server.Url}');";

    public void Dispose() => _server.Dispose();

    private async Task TakeStepsAsync(SeenRequest request, Stream stream)
    {
        var target = request.Path.Split('?');
        foreach (var step in JsonSerializer.Deserialize<JsonElement[]>(Uri.UnescapeDataString(target[0][1..])))
        {
            await (step.ValueKind == JsonValueKind.Number ? Task.Delay(step.GetInt32()) : step.GetString() switch
            {
                "hold" => HoldAsync(stream),
                "echo" => WriteAsync(stream, Echo(request, target.ElementAtOrDefault(1))),
                "flood" => FloodAsync(stream),
                var text => WriteAsync(stream, text),
            });
        }
    }

    private static string Echo(SeenRequest request, string query) => "HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n"
        + JsonSerializer.Serialize(new { method = request.Method, query, headers = request.Headers, body = Encoding.UTF8.GetString(request.Body) });

    private static Task WriteAsync(Stream stream, string text) => stream.WriteAsync(Encoding.Latin1.GetBytes(text)).AsTask();

    /// <summary>Writes until the client leaves. Node's cases have no use for it.</summary>
    private static async Task FloodAsync(Stream stream)
    {
        for (var block = new byte[1 << 16]; ;) await stream.WriteAsync(block);
    }

    private async Task HoldAsync(Stream stream)
    {
        Interlocked.Increment(ref _held);
        await stream.CopyToAsync(Stream.Null).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        Interlocked.Decrement(ref _held);
    }
}
