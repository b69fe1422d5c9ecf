using System.IO.Compression;
using System.Text;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Permissions;

public sealed class FetchTests : IDisposable
{
    private readonly LoopbackServer _other = new(_ => CannedResponse.Text("other"));
    private readonly LoopbackServer _server;
    private readonly JailOptions _options;

    public FetchTests()
    {
        _server = new(request => request.Path switch
        {
            "/json" => new(201, [.. Encoding.UTF8.Preamble, .. "{\"a\":[1,\"é\"]}"u8], "X-Tag: 1", "X-Tag: 2"),
            "/echo" => new(200, request.Body),
            "/302" or "/303" or "/307" => CannedResponse.Redirect(int.Parse(request.Path[1..], null), "/echo"),
            "/away" => CannedResponse.Redirect(302, _other.Url),
            "/file" => CannedResponse.Redirect(302, "file:///nothing"),
            "/loop" => CannedResponse.Redirect(302, "/loop"),
            "/big" => new(200, new byte[1 << 20]),
            "/packed" => new(200, Gzip(new byte[1 << 20]), "Content-Encoding: gzip"),
            "/never" => null,
            _ => CannedResponse.Text("no", 404),
        });
        _options = Granting(new() { Hosts = [_server.Host] });
    }

    public void Dispose()
    {
        _server.Dispose();
        _other.Dispose();
    }

    [Theory]
    [InlineData("const r = await fetch(u + '/json'); return [r.status, r.ok, r.statusText, r.headers.get('X-TAG'), r.headers.get('no'), await r.json()]", "[201,true,'Created','1, 2',null,{'a':[1,'é']}]")]
    [InlineData("const r = await fetch(u + '/json'); return [Object.fromEntries(r.headers)['x-tag'], [...r.headers.keys()].includes('x-tag'), r.headers.has('constructor')]", "['1, 2',true,false]")]
    [InlineData("const r = await fetch(u + '/none'); return [r.status, r.ok, await r.text(), await r.text().catch(e => e.name)]", "[404,false,'no','TypeError']")]
    [InlineData("return (await fetch(u + '/none')).json().catch(e => e.name)", "'SyntaxError'")]
    [InlineData("return [...new Uint8Array(await (await fetch(u + '/echo', { method: 'put', body: new Uint8Array([0, 255]) })).arrayBuffer())]", "[0,255]")]
    [InlineData("const r = await fetch(u + '/307', { method: 'POST', body: 'é' }); return [r.redirected, r.url === u + '/echo', await r.text()]", "[true,true,'é']")]
    [InlineData("return (await fetch(u + '/303', { method: 'POST', body: 'x' })).text()", "''")]
    [InlineData("return (await fetch(u + '/away', { redirect: 'manual' })).status", "302")]
    [InlineData("return (await (await fetch(u + '/packed')).bytes()).length", "1048576")]
    [InlineData("const r = await fetch(u + '/json'); return [Object.keys({ ...r }).join(), JSON.parse(JSON.stringify(r)).status]", "['status,ok,statusText,url,redirected,headers',201]")]
    public async Task Works_as_on_the_web(string body, string expected) => Assert.Equal(expected, await JsonOf($"async u => {{ {body} }}", _options, _server.Url));

    [Fact]
    public async Task A_FormData_is_never_sent_as_URL_encoded()
    {
        const string Init = "{ method: 'POST', body: new FormData(), headers: { 'Content-Type': 'application/x-www-form-urlencoded' } }";
        await JsonOf($"u => fetch(new Request(u, {Init}))", _options, _server.Url);
        Assert.StartsWith("multipart/form-data; boundary=", Assert.Single(_server.Requests).Headers["content-type"]);
    }

    [Fact]
    public async Task A_response_leaves_as_its_head() => Assert.Equal(
        $"{{'status':201,'ok':true,'statusText':'Created','url':'{_server.Url}/json','redirected':false,'headers':{{}}}}",
        await JsonOf("u => fetch(u + '/json')", _options, _server.Url));

    [Theory]
    [InlineData("'/relative'", "ERR_INVALID_URL")]
    [InlineData("u.replace('//', '//user:pass@')", "ERR_INVALID_URL")]
    [InlineData("u + '/file'", "ERR_INVALID_URL")]
    [InlineData("u + '/loop'", "ERR_REDIRECT")]
    [InlineData("u + '/302', { redirect: 'error' }", "ERR_REDIRECT")]
    [InlineData("u, { method: 'CONNECT' }", "ERR_INVALID_ARG_VALUE")]
    [InlineData("u, { method: 'GET / HTTP/1.1' }", "ERR_INVALID_ARG_VALUE")]
    [InlineData("u, { headers: { a: 'b\\r\\nc: d' } }", "ERR_INVALID_ARG_VALUE")]
    [InlineData("u, { headers: [['a b', 'c']] }", "ERR_INVALID_ARG_VALUE")]
    [InlineData("u, { body: 'x' }", "ERR_INVALID_ARG_TYPE")]
    [InlineData("u, { method: 'POST', body: {} }", "ERR_INVALID_ARG_TYPE")]
    public async Task A_bad_request_is_a_rejection(string arguments, string code) =>
        Assert.Equal($"['TypeError','{code}']", await JsonOf($"u => fetch({arguments}).catch(e => [e.name, e.code])", _options, _server.Url));

    [Fact]
    public async Task Headers_are_sent_but_cannot_choose_the_host()
    {
        await JsonOf("async u => (await fetch(u, { method: 'POST', body: '{}', headers: { Host: 'inner', 'Content-Type': 'application/json', 'X-Key': 7 } })).ok", _options, _server.Url);
        var headers = Assert.Single(_server.Requests).Headers;
        Assert.Equal((_server.Host, "application/json", "7"), (headers["host"], headers["content-type"], headers["x-key"]));
    }

    [Fact]
    public async Task An_unlisted_port_stops_the_call_directly_and_by_redirect()
    {
        const string Source = "u => fetch(u).catch(() => 'caught')";
        Assert.Contains("Permissions.Hosts", (await Fails<JailPermissionException>(Source, Patient, _other.Url)).Message);
        Assert.Contains(_other.Host, (await Fails<JailPermissionException>(Source, _options, _other.Url)).Message);
        Assert.Contains(_other.Host, (await Fails<JailPermissionException>(Source, _options, _server.Url + "/away")).Message);
        await Fails<JailPermissionException>(Source, Granting(new() { Hosts = ["127.0.0.1"] }), _other.Url);
        Assert.Empty(_other.Requests);
    }

    [Fact]
    public async Task Credentials_do_not_follow_a_redirect_to_another_origin()
    {
        const string Source = "async u => (await fetch(u + '/away', { headers: { Authorization: 'a', Cookie: 'c', Accept: 'text/plain' } })).text()";
        Assert.Equal("'other'", await JsonOf(Source, Granting(new() { Hosts = ["127.0.0.1:*"] }), _server.Url));
        Assert.Equal(["accept"], Assert.Single(_other.Requests).Headers.Keys.Intersect(["authorization", "cookie", "accept"]));
    }

    [Fact]
    public async Task A_name_with_a_private_address_needs_its_own_grant()
    {
        const string Source = "async u => (await fetch(u)).text()";
        var permissions = new JailPermissions { Hosts = [$"LocalHost:{_other.Port}"] };
        Assert.Contains("AllowPrivateAddresses", (await Fails<JailPermissionException>(Source, Granting(permissions), $"http://localhost:{_other.Port}")).Message);
        Assert.Empty(_other.Requests);
        Assert.Equal("'other'", await JsonOf(Source, Granting(permissions with { AllowPrivateAddresses = true }), $"http://localhost:{_other.Port}"));
    }

    [Theory]
    [InlineData("/big")]
    [InlineData("/packed")]
    public async Task A_response_is_capped(string path)
    {
        var options = Granting(_options.Permissions with { MaxReadSize = 100_000 });
        Assert.Equal("MaxReadSize", (await Fails<JailLimitException>("u => fetch(u).catch(() => 1)", options, _server.Url + path)).Limit);
    }

    [Theory]
    [InlineData("const all = []; for (let i = 0; i < 100; i++) all.push(await fetch(u + '/big'))")]
    [InlineData("const body = 'x'.repeat(1e6); for (let i = 0; i < 100; i++) fetch(u + '/never', { method: 'POST', body })")]
    public async Task Unread_responses_and_unsent_bodies_count_as_memory(string body) =>
        Assert.Equal(JailErrorKind.Memory, (await Fails<JailLimitException>($"async u => {{ {body} }}", _options with { MemoryLimit = 16 << 20 }, _server.Url)).Kind);

    [Fact]
    public async Task A_silent_server_ends_in_Timeout() =>
        Assert.Equal("Timeout", (await Fails<JailLimitException>("u => fetch(u).catch(() => 1)", _options with { Timeout = TimeSpan.FromMilliseconds(300) }, _server.Url + "/never")).Limit);

    [Fact]
    public async Task The_host_can_supply_the_handler_and_its_exceptions_stay_private()
    {
        var options = Granting(new() { Hosts = ["api.test", "bücher.test:8443"], HttpHandler = _ => new FakeHandler() });
        const string Source = "u => fetch(u).then(r => r.text(), e => e.message)";
        Assert.Equal("'api.test'", await JsonOf(Source, options, "https://API.test/"));
        Assert.Equal("'xn--bcher-kva.test'", await JsonOf(Source, options, "https://xn--bcher-kva.test:8443/"));
        Assert.Equal("'fetch failed: ERR_NETWORK'", await JsonOf(Source, options, "https://api.test/throw"));
        foreach (var url in new[] { "https://api.test:8443/", "https://x.api.test/", "https://api.test.x.test/", "https://x.test/api.test" }) await Fails<JailPermissionException>(Source, options, url);
    }

    private static JailOptions Granting(JailPermissions permissions) => Patient with { Permissions = permissions };

    private static byte[] Gzip(byte[] data)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest)) gzip.Write(data);
        return packed.ToArray();
    }

    private sealed class FakeHandler : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) => request.RequestUri.AbsolutePath == "/throw"
            ? throw new InvalidOperationException("secret")
            : Task.FromResult(new HttpResponseMessage { Content = new StringContent(request.RequestUri.IdnHost) });
    }
}
