using Jailed.Tests.Support;

namespace Jailed.Tests.Platform;

/// <summary>What Node cannot be asked: the refusals, the bounds, and what a hostile script can do to the natives.</summary>
public sealed class CryptoTests
{
    private const string Setup = "const c = require('crypto'), z = require('zlib'), data = Buffer.from('a');";

    [Theory]
    [InlineData("crypto.randomUUID()")]
    [InlineData("crypto.getRandomValues(new Uint32Array(4)).join()")]
    [InlineData("c.randomBytes(16).toString('hex')")]
    [InlineData("c.randomInt(2 ** 47)")]
    [InlineData("c.generateKeySync('aes', { length: 128 }).export().toString('hex')")]
    public async Task RandomSeed_makes_nothing_predictable(string value)
    {
        var function = JailedFunction.Compile($"() => {{ {Setup} return {value} }}", options: Js.Patient with { RandomSeed = 1 });
        Assert.NotEqual(await function.InvokeAsync(), await function.InvokeAsync());
    }

    [Theory]
    [InlineData("c.createHash('ripemd160')")]
    [InlineData("c.createHash('md5').pipe({})")]
    [InlineData("c.scryptSync('a', 'b', 8)")]
    [InlineData("c.createCipheriv('chacha20-poly1305', Buffer.alloc(32), Buffer.alloc(12))")]
    [InlineData("c.generateKeyPairSync('ed25519')")]
    [InlineData("c.generateKeyPairSync('rsa', { modulusLength: 1024, publicExponent: 3 })")]
    [InlineData("c.createPublicKey({ key: '302a300506032b6570032100' + '11'.repeat(32), encoding: 'hex', format: 'der', type: 'spki' })")]
    [InlineData("c.createECDH('prime256v1').computeSecret(Buffer.alloc(33, 2))")]
    [InlineData("c.sign('sha256', data, { key: rsa(), padding: c.constants.RSA_PKCS1_PSS_PADDING, saltLength: 0 })")]
    [InlineData("c.publicEncrypt({ key: rsa(), oaepLabel: data }, data)")]
    [InlineData("c.privateDecrypt({ key: rsa(), padding: c.constants.RSA_PKCS1_PADDING }, data)")]
    [InlineData("await crypto.subtle.generateKey('Ed25519', true, ['sign'])")]
    [InlineData("z.createGzip().flush()")]
    [InlineData("z.deflateSync(data, { dictionary: data })")]
    [InlineData("z.deflateSync(data, { windowBits: 9 })")]
    public async Task What_is_missing_says_so(string use)
    {
        const string Rsa = "const rsa = () => c.generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey;";
        Assert.Contains("not supported here", (await Js.Run($"async () => {{ {Setup} {Rsa} {use} }}", Js.Patient)).Error.Message);
    }

    [Fact]
    public async Task A_signature_with_another_salt_is_refused_and_not_called_false() => Assert.Equal(
        "ERR_NOT_SUPPORTED",
        await Js.Value(
            """
            () => {
              const n = 'tdE6yOL4R0-Qv2d1VYlaciimhwBW75I2DhLSABNS88i1h28iTp4Xk-4wKsHrnsHearITQQPoveHnSiKTf0BwZQ';
              const key = { kty: 'RSA', e: 'AQAB', n };
              const text = 'tRTae4XLNZu53sbz3OGdXnniFFlWQdHPl+4UYF33i9hVOQrhW6+wisnWd2zMSlY/qxNEPeFYpDlh6VtCQuyXLw==';
              const signature = Buffer.from(text, 'base64');
              const { verify } = require('crypto');
              try { return verify('sha256', 'a', { key, format: 'jwk', padding: 6 }, signature) } catch (e) { return e.code }
            }
            """,
            Js.Patient));

    [Fact]
    public async Task PBKDF2_has_as_many_rounds_as_the_time_allows() => Assert.Equal(
        "b20f27be0aae95e4",
        await Js.Value("() => require('crypto').pbkdf2Sync('a', 'b', 600000, 8, 'sha256').toString('hex')", Js.Patient));

    [Fact]
    public async Task A_slow_RSA_key_needs_the_time_for_it()
    {
        const string Source = "() => require('crypto').generateKeyPairSync('rsa', { modulusLength: 2112 }).publicKey.type";
        var options = new JailOptions { Timeout = TimeSpan.FromMinutes(2), SyncTimeout = TimeSpan.FromSeconds(5) };
        Assert.Contains("10 seconds", (await Js.Run(Source, options)).Error.Message);
        Assert.Equal("public", await Js.Value(Source, options with { SyncTimeout = TimeSpan.FromMinutes(1) }));
    }

    [Fact]
    public async Task Inflating_is_charged_as_it_goes()
    {
        const string Source = $"() => {{ {Setup} z.gunzipSync(Buffer.concat(Array(1500).fill(z.gzipSync(Buffer.alloc(1e6))))) }}";
        var result = await Js.Run(Source, Js.Patient with { MemoryLimit = 16 << 20 });
        Assert.Equal(JailErrorKind.Memory, result.Error.Kind);
        Assert.InRange(result.Profile.AllocatedBytes, 0, 48 << 20);
    }

    [Fact]
    public async Task Changing_what_a_key_shows_does_not_change_what_it_may_do() => Assert.Equal(
        "InvalidAccessError",
        await Js.Value(
            """
            async () => {
              const key = await crypto.subtle.generateKey({ name: 'HMAC', hash: 'SHA-256' }, false, ['verify']);
              key.usages.push('sign');
              return crypto.subtle.sign('HMAC', key, new Uint8Array(1)).catch(error => error.name);
            }
            """,
            Js.Patient));

    [Fact]
    public async Task A_log_shows_no_secret()
    {
        var result = await Js.Run($"() => {{ {Setup} console.log(c.createSecretKey('{{'), c.createHmac('md5', '{{')) }}", Js.Patient);
        Assert.DoesNotMatch("123|7b", Assert.Single(result.Logs).Text);
    }
}
