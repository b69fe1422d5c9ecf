using System.Collections.Specialized;
using System.Text.Json.Serialization;

namespace Jailed.Tests.HostValues;

public sealed class SpellingTestsInProcess : SpellingTests;

public abstract class SpellingTests : HostValueTests
{
    private static readonly Order Sample = new(5, [1], new() { ["Color"] = "red" }, "secret");

    [Theory]
    [InlineData("o => o.Total.toFixed(2)", "arguments[0].Total", "'total'")]
    [InlineData("o => { const { TOTAL } = o; if (!TOTAL) throw new Error('No total') }", "No total. ", "'total'")]
    [InlineData("o => o.lines.Length.toFixed()", "arguments[0].lines.Length", "'length'")]
    [InlineData("o => o.labels.color.trim()", "arguments[0].labels.color", "'Color'")]
    [InlineData("async o => { await null; o.Cancel() }", "Cancel", "'cancel'")]
    public Task A_failed_call_gives_the_right_spelling(string source, string read, string right) => Throws(Run(source, Sample), read, right);

    [Fact]
    public Task So_does_one_that_missed_a_key_of_a_query() =>
        Throws(Run("q => q.page.trim()", new NameValueCollection { { "Page", "1" } }), "arguments[0].page", "'Page'");

    [Fact]
    public async Task So_does_a_result_that_does_not_convert() =>
        Assert.Contains("'total'", (await FailsAt("result", Run<decimal>("o => o.Total * 2", Sample))).Message);

    [Theory]
    [InlineData("o => o.other.length")]
    [InlineData("o => o.Hash.length")]
    [InlineData("o => o.labels.size.length")]
    public async Task A_name_that_is_absent_or_hidden_gets_no_hint(string source) =>
        Assert.DoesNotContain("The name is", (await Throws(Run(source, Sample))).Message);

    [Fact]
    public Task A_call_that_does_not_fail_sees_no_difference() =>
        Gives("[true,false]", Run("o => { try { o.Total.x } catch (e) { return [o.Total === undefined, e.message.includes('total')] } }", Sample));

    private sealed record Order(decimal Total, int[] Lines, Dictionary<string, string> Labels, [property: JsonIgnore] string Hash)
    {
        [JailCallable]
        public decimal Cancel() => -Total;
    }
}
