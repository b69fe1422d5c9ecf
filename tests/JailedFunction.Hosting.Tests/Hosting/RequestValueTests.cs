using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;

namespace Jailed.Hosting.Tests;

public class RequestValueTests
{
    [Theory]
    [InlineData("{ 'SyncTimeout': '00:00:30' }")]
    [InlineData("{ 'SyncTimeout': '00:00:30', 'Workers': { 'Size': 1 } }")]
    public async Task A_requests_query_form_and_cookies_answer_by_name_and_stay_lists(string configuration)
    {
        using var host = Hosts.With(configuration);
        await host.StartAsync();
        var request = new DefaultHttpContext().Request;
        request.QueryString = new("?page=2&tag=a,b&tag=c");
        (request.ContentType, request.Body) = ("application/x-www-form-urlencoded", new MemoryStream("page=2&tag=a,b&tag=c"u8.ToArray()));
        request.Headers.Cookie = "page=2";

        var function = host.Functions().GetOrCompile("c => JSON.stringify([c.page, c.tag, 'other' in c, c[0]])");
        const string Expected = """["2",["a,b","c"],false,{"key":"page","value":["2"]}]""";
        Assert.Equal(Expected, await function.InvokeAsync([request.Query]));
        Assert.Equal(Expected, await function.InvokeAsync([await request.ReadFormAsync()]));
        Assert.Equal("""["2",null,false,{"key":"page","value":"2"}]""", await function.InvokeAsync([request.Cookies]));
    }

    [Fact]
    public async Task Configuration_is_an_error_and_not_an_empty_object()
    {
        var result = await JailedFunction.Compile("c => c.timeout ?? 5").RunAsync([new ConfigurationBuilder().Build()]);
        Assert.Contains("cannot read this ConfigurationRoot", result.Error.Message);
    }
}
