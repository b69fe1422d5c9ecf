using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Jailed.Capabilities;
using Jailed.Tests.Support;
using Jailed.Tests.Workers;

namespace Jailed.Tests.Platform;

/// <summary>What streamed bodies, aborts and <c>node:http</c> may hold. Each test runs in process and in a worker.</summary>
[Collection(SharedWorkers.Name)]
public sealed class NetworkLimitTests(SharedWorkers workers) : IDisposable
{
    private const string Tools =
        "const OK = head('200 OK'), sleep = require('timers/promises').setTimeout;"
        + "const get = (...given) => new Promise((done, fail) => require('http').get(...given, done).on('error', fail));";

    private readonly ScriptedServer _server = new();

    private JailOptions[] Both => [.. new[] { Js.Patient, workers.Options }.Select(options => options with
    {
        MemoryLimit = 16 << 20,
        Permissions = new() { Hosts = [_server.Host], MaxReadSize = 4 << 20 },
    })];

    public void Dispose() => _server.Dispose();

    [Theory]
    [InlineData("for await (const chunk of (await fetch(at(OK, 60, 'flood'))).body);")]
    [InlineData("await fetch(at(OK, 60, 'flood')); await sleep(1e5)")]
    [InlineData("(await get(at(OK, 'flood'))).resume(); await sleep(1e5)")]
    [InlineData("await get(at(OK, 'flood')); await sleep(1e5)")]
    public async Task A_body_without_end_passes_MaxReadSize_whether_or_not_it_is_read(string body)
    {
        foreach (var options in Both) Assert.Equal("MaxReadSize", await LimitOf($"try {{ {body} }} catch {{}}", options));
    }

    [Theory]
    [InlineData("const r = await fetch(at(OK, 60, 'flood')); await sleep(1e5); return r.ok")]
    [InlineData("await get(at(OK, 'flood')); await sleep(1e5)")]
    [InlineData("await Promise.all(Array.from({ length: 40 }, () => fetch(at(OK, 'flood')).then(r => r.bytes())))")]
    [InlineData("for (const body = new Uint8Array(1e6); ;) await fetch(at(OK, 'hold'), { method: 'POST', body: new Blob([body, body]) })")]
    [InlineData("for (const body = new Uint8Array(1e6); ;) require('http').request(at('hold'), { method: 'POST' }).end(body)")]
    [InlineData("for (const request = require('http').request(at('hold')), part = new Uint8Array(1e6); ;) request.write(part)")]
    [InlineData("const body = new ReadableStream({ pull: c => c.enqueue(new Uint8Array(1e6)) }); await fetch(at(), { method: 'PUT', body, duplex: 'half' })")]
    public async Task What_is_received_or_waits_to_be_sent_counts_as_memory(string body)
    {
        foreach (var options in Both)
        {
            Assert.Equal("MemoryLimit", await LimitOf(body, options with { Permissions = options.Permissions with { MaxReadSize = 1 << 29 } }));
        }
    }

    [Theory]
    [InlineData("for (;;) require('http').get(at('hold'))")]
    [InlineData("for (;;) { const c = new AbortController(); fetch(at('hold'), { signal: c.signal }).catch(() => {}); c.abort(); fetch(at('hold')) }")]
    public async Task Waiting_requests_are_bounded(string body)
    {
        foreach (var options in Both) Assert.Equal("MaxPendingHostCalls", await LimitOf(body, options with { MaxPendingHostCalls = 50 }));
    }

    [Theory]
    [InlineData("await (await fetch(at(OK, 'a', 'hold'))).text()")]
    [InlineData("await (await get(at(OK, 'a', 'hold'))).toArray()")]
    public async Task A_body_that_stalls_ends_in_Timeout(string body)
    {
        foreach (var options in Both) Assert.Equal("Timeout", await LimitOf(body, options with { Timeout = TimeSpan.FromMilliseconds(500) }));
        await Soon(() => _server.Held == 0);
    }

    [Theory]
    [InlineData("fetch(at('hold'))")]
    [InlineData("fetch(at(OK, 'a', 'hold'))")]
    [InlineData("get(at(head('200 OK', 'Content-Length: 9'), 'a', 'hold'))")]
    public async Task Few_connections_are_open_at_once_and_none_after_the_call(string request)
    {
        foreach (var options in Both)
        {
            var source = $"async host => {{ {_server.Tools} {Tools} for (let i = 0; i < 40; i++) {request}; await host.check() }}";
            var result = await JailedFunction.Compile(source, null, options).RunAsync([new { Check = (Func<Task>)IsFull }]);
            Assert.Null(result.Error);
            await Soon(() => _server.Held == 0);
        }

        async Task IsFull()
        {
            await Soon(() => _server.Held >= HttpExchanges.MaxParallel, seconds: 20);
            await Task.Delay(100);
            Assert.Equal(HttpExchanges.MaxParallel, _server.Held);
        }
    }

    [Fact]
    public async Task A_redirect_whose_body_stalls_is_closed()
    {
        const string Body = "const stalled = ['HTTP/1.1 302 Found', 'Content-Length: 9', 'Location: ' + at(OK), '', 'a'].join('\\r\\n');"
            + "for (let i = 0; i < 5; i++) await fetch(at(stalled, 'hold'))";
        Assert.Null((await Run(Body, Both[0])).Error);
        await Soon(() => _server.Held == 0);
    }

    [Fact]
    public async Task An_aborted_request_leaves_no_handshake_behind()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var (accepted, closed) = (0, 0);
        _ = Task.Run(async () =>
        {
            while (true) _ = HoldAsync(await silent.AcceptTcpClientAsync());
        });

        var body = $"const url = 'https://{silent.LocalEndpoint}'; fetch(url);"
            + "for (let i = 0; i < 30; i++) await fetch(url, { signal: AbortSignal.timeout(20) }).catch(() => {})";
        Assert.Null((await Run(body, Js.Patient with { Permissions = new() { Hosts = [$"{silent.LocalEndpoint}"] } })).Error);
        await Soon(() => accepted > 0 && closed == accepted);

        async Task HoldAsync(TcpClient client)
        {
            using var connection = client;
            Interlocked.Increment(ref accepted);
            await Task.WhenAny(client.GetStream().CopyToAsync(Stream.Null));
            Interlocked.Increment(ref closed);
        }
    }

    [Fact]
    public async Task An_abort_does_not_fail_the_requests_that_wait_for_a_connection_beside_it()
    {
        const string Body = "for (let i = 0; i < 60; i++) { const c = new AbortController();"
            + "fetch(at('hold'), { signal: c.signal }).catch(() => {}); const others = [1, 2].map(() => fetch(at(OK), { method: 'POST' }));"
            + "for (let wait = 0; wait < i * 20; wait++); c.abort(); await Promise.all(others) }";
        Assert.Null((await Run(Body, Both[0])).Error);
    }

    /// <summary>By default sooner than the framework would give up a connection by itself.</summary>
    private static async Task Soon(Func<bool> condition, double seconds = 1.5)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < seconds && !condition();) await Task.Delay(10);
        Assert.True(condition());
    }

    private Task<JailResult> Run(string body, JailOptions options) => Js.Run($"async () => {{ {_server.Tools} {Tools} {body} }}", options);

    private async Task<string> LimitOf(string body, JailOptions options) =>
        Assert.IsType<JailLimitException>((await Run(body, options)).Error).Limit;
}
