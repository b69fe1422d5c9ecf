using Jailed.Capabilities;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Permissions;

public sealed class FetchUrlTests
{
    [Theory]
    [InlineData("/a%7Eb%41%2f?s=x|y%7e[]{}", "/a%7Eb%41%2f?s=x|y%7e[]{}")]
    [InlineData("/a|b[]%zz%?%", "/a|b[]%zz%?%")]
    [InlineData("/é \"<>`{}^'?é \"<>`'\\", "/%C3%A9%20%22%3C%3E%60%7B%7D%5E'?%C3%A9%20%22%3C%3E`%27\\")]
    [InlineData("/a/b/../%2E%2e/c/./d\\e/.?/../", "/c/d/e/?/../")]
    [InlineData("/../a//b/..", "/a//")]
    [InlineData("/a?b#c?d", "/a?b")]
    [InlineData("?", "/?")]
    public async Task Path_and_query_go_out_as_the_standard_writes_them_directly_and_by_redirect(string given, string expected)
    {
        using var server = new LoopbackServer(request =>
            request.Path == "/moved" ? CannedResponse.Redirect(302, $"//{request.Headers["host"]}{given}") : CannedResponse.Text(""));
        const string Source = "async (u, path) => [(await fetch(u + path)).url, (await fetch(u + '/moved')).url]";
        var function = JailedFunction.Compile(Source, null, Patient with { Permissions = new() { Hosts = [server.Host] } });
        Assert.Equal([server.Url + expected, server.Url + expected], await function.InvokeAsync<string[]>([server.Url, given]));
        Assert.Equal([expected, "/moved", expected], server.Requests.Select(request => request.Path));
    }

    [Fact]
    public async Task No_character_can_break_the_request_line()
    {
        using var server = new LoopbackServer(_ => CannedResponse.Text(""));
        const string Source = @"async u => (await fetch(u + '/%7E\0\x7f\u010a\ud800 HTTP/1.1\r\nX: y\r\n?\r\n\x0b z')).ok";
        await JsonOf(Source, Patient with { Permissions = new() { Hosts = [server.Host] } }, server.Url);
        Assert.Equal("/%7E%00%7F%C4%8A%EF%BF%BD%20HTTP/1.1X:%20y?%0B%20z", Assert.Single(server.Requests).Path);
    }

    [Theory]
    [InlineData("", "https://a.test/b/c?q=%7E")]
    [InlineData("#f", "https://a.test/b/c?q=%7E")]
    [InlineData("?r", "https://a.test/b/c?r")]
    [InlineData("d", "https://a.test/b/d")]
    [InlineData("../d%7E", "https://a.test/d%7E")]
    [InlineData("https:d", "https://a.test/b/d")]
    [InlineData("http:b.test", "http://b.test/")]
    [InlineData("/\\b.test/d", "https://b.test/d")]
    [InlineData(" HTTPS://B.test:443 ", "https://b.test/")]
    [InlineData("https://b.test\\@c.test/", "https://b.test/@c.test/")]
    [InlineData("https://b.test#@c.test/", "https://b.test/")]
    [InlineData("https://bücher.test:8443", "https://xn--bcher-kva.test:8443/")]
    [InlineData("http://０x7f.1/", "http://127.0.0.1/")]
    [InlineData("http://[0::1]:81/|", "http://[::1]:81/|")]
    [InlineData("https://b.test@c.test/", null)]
    [InlineData("https://b.test／c.test/", null)]
    [InlineData("https://[::1]x/", null)]
    [InlineData("https://b.test:65536/", null)]
    [InlineData("https://b c/", null)]
    [InlineData("//", null)]
    [InlineData("ftp://b.test/", null)]
    public void A_reference_is_resolved_and_the_checked_Uri_has_its_host(string reference, string? expected)
    {
        var url = FetchUrl.TryParse(reference, FetchUrl.TryParse("https://a.test/b/c?q=%7E"));
        Assert.Equal(expected, url?.ToString());
        if (url is not null) Assert.Equal(expected, $"{url.Uri.Scheme}://{url.Uri.Authority}{url.Uri.PathAndQuery}");
    }
}
