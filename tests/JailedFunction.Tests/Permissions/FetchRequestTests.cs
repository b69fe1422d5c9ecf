using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Permissions;

/// <summary>What a server receives for the options of <c>fetch</c>.</summary>
public class FetchRequestTests : IDisposable
{
    private readonly LoopbackServer _other = new(_ => CannedResponse.Text("other"));
    private readonly LoopbackServer _server;

    public FetchRequestTests() => _server = new(request => request.Path switch
    {
        "/hang-up" => CannedResponse.HangUp,
        "/keep" => CannedResponse.Text("") with { KeepsConnection = true },
        "/tagged" => new(200, [], "X-K: v"),
        "/near" => CannedResponse.Redirect(302, "/"),
        "/away" => CannedResponse.Redirect(302, _other.Url),
        "/nowhere" => new(302, []),
        _ => CannedResponse.Text("ok"),
    });

    protected virtual JailOptions BaseOptions => Patient;

    private JailOptions Options => BaseOptions with { Permissions = new() { Hosts = [_server.Host, _other.Host] } };

    public void Dispose()
    {
        _server.Dispose();
        _other.Dispose();
        GC.SuppressFinalize(this);
    }

    [Theory]
    [InlineData("{ method: 'POST' }")]
    [InlineData("{ method: 'post', body: '' }")]
    [InlineData("{ method: 'POST', body: new Uint8Array(0) }")]
    [InlineData("{ method: 'POST', body: 'x', headers: { expect: '100-continue' } }")]
    [InlineData("{ method: 'PATCH' }")]
    [InlineData("{ method: 'CHARGE' }")]
    public async Task What_is_not_safe_to_repeat_is_sent_once_on_a_fresh_and_on_a_pooled_connection(string init)
    {
        var source = $$"""
            async u => {
              const send = () => fetch(u + '/hang-up', {{init}}).catch(e => e.code);
              return [await send(), (await fetch(u + '/keep')).ok, await send()];
            }
            """;
        Assert.Equal("['ECONNRESET',true,'ECONNRESET']", await JsonOf(source, Options, _server.Url));
        Assert.Equal(["/hang-up", "/keep", "/hang-up"], _server.Requests.Select(request => request.Path));
        Assert.Equal(2, _server.Connections);
    }

    [Theory]
    [InlineData("new Map([['x-k', 'v']])", "v")]
    [InlineData("new Map([['x-k', 'v']]).entries()", "v")]
    [InlineData("(function* () { yield ['x-k', 1]; yield new Set(['X-K', 2]) })()", "1, 2")]
    [InlineData("(await fetch(u + '/tagged')).headers", "v")]
    [InlineData("dictionary", "host")]
    [InlineData("Object.entries(dictionary)", "host")]
    [InlineData("pairs", "listed")]
    [InlineData(@"{ 'x-k': '\r\n\t a\tb \r\n' }", "a\tb")]
    [InlineData("{ 'x-k': 'é' }", "é")]
    [InlineData("{ 'x-k': '' }", "")]
    public async Task Headers_come_from_any_iterable_or_object_and_are_normalised(string headers, string expected)
    {
        var dictionary = new Dictionary<string, string> { ["x-k"] = "host" };
        List<string[]> pairs = [["x-k", "listed"]];
        var source = $"async (u, dictionary, pairs) => (await fetch(u, {{ headers: {headers} }})).ok";
        await JsonOf(source, Options, _server.Url, dictionary, pairs);
        Assert.Equal(expected, _server.Requests.Last().Headers["x-k"]);
    }

    [Theory]
    [InlineData("null", "accept", "*/*")]
    [InlineData("{}", "user-agent", "JailedFunction")]
    [InlineData("{}", "accept-encoding", "gzip, deflate, br")]
    [InlineData("{}", "content-length", null)]
    [InlineData("{ headers: { Accept: 'a/b' } }", "accept", "a/b")]
    [InlineData("{ headers: [['user-agent', 'a'], ['User-Agent', 'b']] }", "user-agent", "a, b")]
    [InlineData("{ headers: [['cookie', 'a=1'], ['cookie', 'b=2']] }", "cookie", "a=1; b=2")]
    [InlineData("{ headers: { 'accept-encoding': 'br;q=1,identity' } }", "accept-encoding", "br;q=1,identity")]
    [InlineData("{ headers: { range: 'bytes=0-1' } }", "accept-encoding", "identity")]
    [InlineData("{ cache: 'no-store' }", "cache-control", "no-cache")]
    [InlineData("{ cache: 'reload' }", "pragma", "no-cache")]
    [InlineData("{ cache: 'no-cache' }", "cache-control", "max-age=0")]
    [InlineData("{ cache: 'no-store', headers: { 'Cache-Control': 'own' } }", "cache-control", "own")]
    [InlineData("{ referrer: u, referrerPolicy: 'no-referrer' }", "referer", null)]
    [InlineData("{ credentials: 'include', mode: 'cors', keepalive: true, signal: null, integrity: '', other: 1 }", "accept", "*/*")]
    public async Task A_header_is_sent_as_the_options_say(string init, string name, string? expected)
    {
        await JsonOf($"async u => (await fetch(u, {init})).ok", Options, _server.Url);
        Assert.Equal(expected, Assert.Single(_server.Requests).Headers.GetValueOrDefault(name));
    }

    [Theory]
    [InlineData("'POST'", "must be an object")]
    [InlineData("{ signal: { aborted: true } }", "signal")]
    [InlineData("{ integrity: 'sha256-AAAA' }", "integrity")]
    [InlineData("{ dispatcher: {} }", "dispatcher")]
    [InlineData("{ referrer: u }", "Referer")]
    [InlineData("{ cache: 'never' }", "cache must be")]
    [InlineData("{ cache: 'only-if-cached' }", "same-origin")]
    [InlineData("{ mode: 'navigate' }", "mode must be")]
    [InlineData("{ credentials: true }", "credentials must be")]
    [InlineData("{ redirect: 'within-origin' }", "redirect must be")]
    [InlineData("{ headers: new Set(['ab']) }", "pair")]
    [InlineData("{ headers: [['a']] }", "pair")]
    [InlineData("{ headers: { [Symbol.iterator]: 1 } }", "must be a function")]
    [InlineData("{ headers: [(function* () { for (;;) yield '' })()] }", "pair")]
    [InlineData("{ headers: (function* () { for (;;) yield ['a', 'b'] })() }", "at most 256")]
    [InlineData("{ headers: (function* () { for (;;) yield ['a', 'b'.repeat(1e6)] })() }", "longer than")]
    [InlineData("{ headers: { a: '€' } }", "not allowed")]
    [InlineData(@"{ headers: { a: 'b\0' } }", "not allowed")]
    [InlineData(@"{ headers: { a: 'b\n c' } }", "not allowed")]
    public async Task An_option_that_cannot_be_honoured_is_refused_before_anything_is_sent(string init, string mention)
    {
        var error = await Fails<JailScriptException>($"u => fetch(u, {init})", Options, _server.Url);
        Assert.Equal("TypeError", error.Name);
        Assert.Contains(mention, error.Message);
        Assert.Empty(_server.Requests);
    }

    [Theory]
    [InlineData("for (;;);", "SyncTimeout", 300)]
    [InlineData("const all = []; for (;;) { all.push(new Uint8Array(1e6)); yield ['a', 'b'] }", "MemoryLimit", 20_000)]
    public async Task Limits_hold_while_headers_are_read(string body, string limit, int milliseconds)
    {
        var options = Options with { SyncTimeout = TimeSpan.FromMilliseconds(milliseconds), MemoryLimit = 16 << 20 };
        var source = $"u => fetch(u, {{ headers: {{ *[Symbol.iterator]() {{ {body} }} }} }}).catch(() => 1)";
        Assert.Equal(limit, (await Fails<JailLimitException>(source, options, _server.Url)).Limit);
    }

    [Theory]
    [InlineData("'/near', { mode: 'same-origin' }", "200")]
    [InlineData("'/away', { mode: 'same-origin' }", "'ERR_REDIRECT'")]
    [InlineData("'/nowhere', { redirect: 'error' }", "'ERR_REDIRECT'")]
    [InlineData("'/nowhere'", "302")]
    public async Task A_redirect_obeys_the_options(string arguments, string expected)
    {
        Assert.Equal(expected, await JsonOf($"u => fetch(u + {arguments}).then(r => r.status, e => e.code)", Options, _server.Url));
        Assert.Empty(_other.Requests);
    }
}

[Collection(Workers.SharedWorkers.Name)]
public sealed class FetchRequestTestsInWorker(Workers.SharedWorkers workers) : FetchRequestTests
{
    protected override JailOptions BaseOptions => workers.Options;
}
