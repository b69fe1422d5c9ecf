using System.IO.Compression;
using System.Net;
using Jailed.Capabilities;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Permissions;

public sealed class FetchEncodingTests
{
    private const string ReadText = "u => fetch(u).then(r => r.text(), e => e.code)";
    private static readonly byte[] Hello = "hello"u8.ToArray();

    [Theory]
    [InlineData("gzip", "gzip")]
    [InlineData("X-GZip", "gzip")]
    [InlineData("deflate", "zlib")]
    [InlineData("deflate", "raw")]
    [InlineData("br", "br")]
    [InlineData("deflate,identity, br , gzip", "zlib br gzip")]
    [InlineData("gzip, gzip, gzip, gzip, gzip", "gzip gzip gzip gzip gzip")]
    [InlineData("gzip, unknown", "")]
    public async Task A_body_is_decoded_and_keeps_its_headers(string header, string steps)
    {
        var body = Pack(Hello, steps);
        using var server = Serving(body, header);
        const string Source = """
            async u => {
              const r = await fetch(u);
              return [await r.text(), r.headers.get('content-encoding'), r.headers.get('content-length')];
            }
            """;
        Assert.Equal($"['hello','{header}','{body.Length}']", await JsonOf(Source, Granting(server), server.Url));
    }

    [Theory]
    [InlineData("gzip", "")]
    [InlineData("deflate", "gzip")]
    [InlineData("br", "gzip")]
    [InlineData("gzip, gzip", "gzip")]
    [InlineData("br, br, br, br, br, br", "br br br br br br")]
    public async Task A_body_that_cannot_be_decoded_is_a_rejection(string header, string steps)
    {
        using var server = Serving(Pack(Hello, steps), header);
        Assert.Equal("'ERR_CONTENT_ENCODING'", await JsonOf(ReadText, Granting(server), server.Url));
    }

    [Fact]
    public async Task An_empty_body_is_empty_in_any_coding()
    {
        using var server = Serving([], "gzip, deflate, br");
        Assert.Equal("''", await JsonOf(ReadText, Granting(server), server.Url));
    }

    [Fact]
    public async Task MaxReadSize_applies_to_the_decoded_body()
    {
        var noise = new byte[10_000];
        new Random(1).NextBytes(noise);
        using var server = Serving(Pack(noise, "gzip br"), "gzip, br");
        const string Source = "async u => (await (await fetch(u)).bytes()).length";
        Assert.Equal("10000", await JsonOf(Source, Granting(server, new() { MaxReadSize = 10_000 }), server.Url));
        var error = await Fails<JailLimitException>(Source, Granting(server, new() { MaxReadSize = 9_999 }), server.Url);
        Assert.Equal("MaxReadSize", error.Limit);
    }

    [Fact]
    public async Task A_large_layer_that_decodes_to_nothing_is_bounded_too()
    {
        using var server = Serving(Pack(EmptyBlocks(), "gzip"), "deflate, gzip");
        var error = await Fails<JailLimitException>(ReadText, Granting(server, new() { MaxReadSize = 10_000 }), server.Url);
        Assert.Equal("MaxReadSize", error.Limit);
    }

    [Fact]
    public async Task Decoding_is_cancelled_in_the_middle_of_a_read()
    {
        using var cancellation = new CancellationTokenSource();
        var source = new CancellingStream(EmptyBlocks(), cancellation);
        await using var decoder = new DecodingStream(source, "deflate", int.MaxValue, mayBeDecoded: false);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => decoder.ReadAsync(new byte[1], cancellation.Token).AsTask());
        Assert.InRange(source.Position, 1, source.Length / 2);
    }

    [Theory]
    [InlineData("decompressing")]
    [InlineData("own")]
    [InlineData("reading")]
    [InlineData("recorded")]
    public async Task A_hosts_handler_leads_to_one_decoding(string kind)
    {
        using var server = Serving(Pack(Hello, "gzip gzip"), "gzip, gzip");
        HttpMessageHandler Supply(SocketsHttpHandler standard)
        {
            if (kind == "decompressing") standard.AutomaticDecompression = DecompressionMethods.All;
            return kind switch
            {
                "own" => new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false },
                "reading" => new ReadingHandler(standard),
                "recorded" => new RecordedHandler(),
                _ => standard,
            };
        }

        Assert.Equal("'hello'", await JsonOf(ReadText, Granting(server, new() { HttpHandler = Supply }), server.Url));
    }

    [Fact]
    public async Task A_wrapper_reads_the_decoded_body_and_its_headers_beat_the_defaults()
    {
        using var server = Serving(Pack(Hello, "gzip"), "gzip");
        ReadingHandler wrapper = null;
        var options = Granting(server, new() { HttpHandler = standard => wrapper = new(standard) });
        Assert.Equal("'gzip'", await JsonOf("async u => (await fetch(u)).headers.get('content-encoding')", options, server.Url));
        Assert.Equal("hello", wrapper.Body);
        Assert.Equal("host/1", Assert.Single(server.Requests).Headers["user-agent"]);
    }

    private static LoopbackServer Serving(byte[] body, string encoding) => new(_ => new(200, body, $"Content-Encoding: {encoding}"));

    private static JailOptions Granting(LoopbackServer server, JailPermissions permissions = null) =>
        Patient with { Permissions = (permissions ?? new()) with { Hosts = [server.Host] } };

    /// <summary>Raw deflate that gives no byte.</summary>
    private static byte[] EmptyBlocks() => [.. Enumerable.Repeat<byte[]>([0, 0, 0, 0xFF, 0xFF], 100_000).SelectMany(block => block)];

    private static byte[] Pack(byte[] data, string steps) =>
        steps.Split(' ', StringSplitOptions.RemoveEmptyEntries).Aggregate(data, PackOnce);

    private static byte[] PackOnce(byte[] data, string format)
    {
        using var packed = new MemoryStream();
        using (Stream packer = format switch
        {
            "gzip" => new GZipStream(packed, CompressionLevel.Optimal),
            "zlib" => new ZLibStream(packed, CompressionLevel.Optimal),
            "raw" => new DeflateStream(packed, CompressionLevel.Optimal),
            _ => new BrotliStream(packed, CompressionLevel.Optimal),
        })
        {
            packer.Write(data);
        }

        return packed.ToArray();
    }

    private sealed class CancellingStream(byte[] data, CancellationTokenSource cancellation) : MemoryStream(data)
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            if (Position > 20_000) cancellation.Cancel();
            return new(Read(buffer.Span));
        }
    }

    private sealed class ReadingHandler(HttpMessageHandler inner) : DelegatingHandler(inner)
    {
        public string Body { get; private set; }

        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            request.Headers.UserAgent.ParseAdd("host/1");
            var response = await base.SendAsync(request, cancellationToken);
            Body = await response.Content.ReadAsStringAsync(cancellationToken);
            return response;
        }
    }

    /// <summary>Replays a decoded body with the header that it once had.</summary>
    private sealed class RecordedHandler : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var content = new ByteArrayContent(Hello) { Headers = { ContentEncoding = { "gzip" } } };
            return Task.FromResult(new HttpResponseMessage { Content = content });
        }
    }
}
