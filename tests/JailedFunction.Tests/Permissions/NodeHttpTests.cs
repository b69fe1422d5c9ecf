using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Permissions;

/// <summary><c>node:http</c> reaches only what <c>fetch</c> does. Its likeness to Node is in fixtures/platform/network.</summary>
public sealed class NodeHttpTests : IDisposable
{
    private readonly LoopbackServer _other = new(_ => CannedResponse.Text("other"));
    private readonly LoopbackServer _server;
    private readonly JailOptions _options;

    public NodeHttpTests()
    {
        _server = new(request => request.Path == "/away" ? CannedResponse.Redirect(302, _other.Url) : CannedResponse.Text("own"));
        _options = Granting(new() { Hosts = [_server.Host] });
    }

    public void Dispose()
    {
        _server.Dispose();
        _other.Dispose();
    }

    [Fact]
    public async Task An_unlisted_port_stops_the_call_and_a_redirect_is_not_followed()
    {
        Assert.Contains("Permissions.Hosts", (await Fails<JailPermissionException>(Get(), Patient, _other.Url)).Message);
        await Fails<JailPermissionException>(Get(), _options, _other.Url);
        await Fails<JailPermissionException>(Get($"{{ port: {_other.Port} }}"), _options, _server.Url);
        Assert.Equal("302", await JsonOf(Get(), _options, _server.Url + "/away"));
        Assert.Equal(0, _other.Connections);
    }

    [Fact]
    public async Task A_name_with_a_private_address_needs_its_own_grant()
    {
        var (permissions, url) = (new JailPermissions { Hosts = [$"localhost:{_other.Port}"] }, $"http://localhost:{_other.Port}");
        Assert.Contains("AllowPrivateAddresses", (await Fails<JailPermissionException>(Get(), Granting(permissions), url)).Message);
        Assert.Equal(0, _other.Connections);
        Assert.Equal("200", await JsonOf(Get(), Granting(permissions with { AllowPrivateAddresses = true }), url));
    }

    [Theory]
    [InlineData("{ path: 'http://OTHER/' }", "ERR_NOT_SUPPORTED")]
    [InlineData("{ path: '@OTHER/' }", "ERR_NOT_SUPPORTED")]
    [InlineData("{ hostname: 'OTHER/' }", "ENOTFOUND")]
    [InlineData("{ port: '1@OTHER' }", "ERR_SOCKET_BAD_PORT")]
    [InlineData("{ headers: { host: 'OTHER' } }", "ERR_NOT_SUPPORTED")]
    [InlineData("{ headers: { upgrade: 'websocket' } }", "ERR_NOT_SUPPORTED")]
    [InlineData("{ method: 'CONNECT' }", "ERR_INVALID_ARG_VALUE")]
    [InlineData("{ socketPath: 'SOCKET' }", "ERR_NOT_SUPPORTED")]
    [InlineData("{ lookup() {} }", "ERR_NOT_SUPPORTED")]
    [InlineData("{ agent: new (class extends require('http').Agent { createConnection() {} })() }", "ERR_NOT_SUPPORTED")]
    public async Task What_would_choose_another_target_is_refused(string options, string code)
    {
        using var folder = new TempFolder();
        var source = Get(options.Replace("OTHER", _other.Host).Replace("SOCKET", folder["socket"].Replace('\\', '/')));
        Assert.Equal($"'{code}'", await JsonOf(source, Granting(new() { Hosts = [_server.Host, _other.Host] }), _server.Url));
        Assert.Equal(0, _server.Connections + _other.Connections);
    }

    [Fact]
    public async Task It_adds_no_headers_and_needs_no_other_built_in()
    {
        var options = _options with { BuiltIns = JailBuiltIns.Minimal.With("Promise").With("node:http") };
        Assert.Equal("200", await JsonOf(Get("{ path: '/a#b' }"), options, _server.Url));
        var request = Assert.Single(_server.Requests);
        Assert.Equal(("/a%23b", "host"), (request.Path, Assert.Single(request.Headers.Keys)));
    }

    [Theory]
    [InlineData("require('http').get(u, () => { throw new Error('mine') })", "mine")]
    [InlineData("require('http').get(u, r => r.on('data', () => { throw new Error('mine') }))", "mine")]
    [InlineData("require('http').get(u).destroy()", "socket hang up")]
    [InlineData("require('http').createServer()", "not supported")]
    public async Task An_error_that_nobody_handles_fails_the_call(string statement, string message) => Assert.Contains(
        message, (await Fails<JailScriptException>($"u => {{ {statement}; return new Promise(() => {{}}) }}", _options, _server.Url)).Message);

    [Fact]
    public async Task A_certificate_is_checked_whatever_the_script_says()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var made = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var certificate = X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), null);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (true) _ = AnswerAsync(await listener.AcceptTcpClientAsync(), certificate);
        });

        var (permissions, url) = (new JailPermissions { Hosts = [$"{listener.LocalEndpoint}"] }, $"https://{listener.LocalEndpoint}");
        Assert.Equal("'DEPTH_ZERO_SELF_SIGNED_CERT'", await JsonOf(Get("{ rejectUnauthorized: false }", "https"), Granting(permissions), url));
        Assert.Equal("'ERR_NOT_SUPPORTED'", await JsonOf(Get("{ ca: 'mine' }", "https"), Granting(permissions), url));
        Assert.Equal("'ERR_TLS'", await JsonOf("u => fetch(u).catch(e => e.code)", Granting(permissions), url));
        Assert.Equal("204", await JsonOf(Get("{}", "https"), Granting(permissions with { HttpHandler = Trusting }), url));

        HttpMessageHandler Trusting(SocketsHttpHandler handler)
        {
            handler.SslOptions.RemoteCertificateValidationCallback = (_, seen, _, _) => certificate.Equals(seen);
            return handler;
        }
    }

    private static async Task AnswerAsync(TcpClient client, X509Certificate2 certificate)
    {
        await using var stream = new SslStream(client.GetStream());
        await stream.AuthenticateAsServerAsync(certificate);
        await stream.ReadAtLeastAsync(new byte[4096], 1);
        await stream.WriteAsync("HTTP/1.1 204 None\r\nConnection: close\r\n\r\n"u8.ToArray());
    }

    /// <summary>A function that gives the status, or the code of an error.</summary>
    private static string Get(string options = "{}", string module = "http") =>
        $"u => new Promise((done, fail) => require('{module}').get(u, {options}, done).on('error', fail)).then(r => r.statusCode, e => e.code)";

    private static JailOptions Granting(JailPermissions permissions) => Patient with { Permissions = permissions };
}
