using System.Diagnostics;
using Jailed.Engines;
using Jailed.Globals;
using Jailed.Patterns;
using Jailed.Tests.Support;

namespace Jailed.Tests.Patterns;

[Collection(nameof(RunsAlone))]
public sealed class PromotionTests : IDisposable
{
    private readonly bool _promotedAtOnce = RegExpPromoter.PromotesAtOnce;

    public PromotionTests() => RegExpPromoter.PromotesAtOnce = true;

    public static TheoryData<string, string> Catastrophes => new()
    {
        { "(x+x+)+y", "'x'.repeat(5e3)" },
        { "(?:x|xx)+y", "'x'.repeat(100)" },
        { @"\s+$|y", "' '.repeat(1e6) + 'x'" },

        // It goes only forward, and reads the rest of the subject at each turn.
        { @"^(?:[\wé]*!|x)*$", "'x'.repeat(2.5e5)" },

        // These backtrack only to groups that lie in no loop.
        { @"^(?:xy)*[\wé]*!", "'xy'.repeat(2.5e5)" },
        { string.Concat(Enumerable.Repeat("(?:xy)?", 40)) + "[!?]", "'xy'.repeat(600)" },
        { string.Concat(Enumerable.Repeat("(?:xyxy|xy)", 40)) + "[!?]", "'xy'.repeat(600)" },
        { "(?:xyxy|xy){40}[!?]", "'xy'.repeat(600)" },
    };

    public void Dispose() => RegExpPromoter.PromotesAtOnce = _promotedAtOnce;

    [Theory]
    [InlineData("/^cold+$/.test('cold')", "^cold+$", false)]
    [InlineData("for (let i = 0; i < 1e4; i++) /^hot+$/.test('hot')", "^hot+$", true)]
    [InlineData("for (let i = 0; i < 1e4; i++) new RegExp('^made+$').test('made')", "^made+$", true)]
    [InlineData("/long+/.test('x'.repeat(1e6))", "long+", true)]
    [InlineData("/^anchored+/.test('x'.repeat(1e6))", "^anchored+", false)]
    public async Task Only_a_hot_pattern_is_promoted(string statement, string pattern, bool isPromoted)
    {
        RegExpPromoter.PromotesAtOnce = false;
        var program = FreshProgram(pattern);

        await Js.Value($"() => {{ {statement} }}");

        Assert.Equal(isPromoted, program.Hot.Matcher is not null);
    }

    [Fact]
    public async Task One_call_promotes_only_so_many_patterns()
    {
        var (first, last) = (FreshProgram("many+0"), RegExpPrograms.For("many+499", ""));

        await Js.Value("() => { for (let i = 0; i < 500; i++) new RegExp('many+' + i).test('') }");

        Assert.NotNull(first.Hot.Matcher);
        Assert.Null(last.Hot.Matcher);
    }

    [Fact]
    public void The_process_keeps_only_so_many_matchers()
    {
        var patterns = Enumerable.Range(0, 40).Select(_ => new HotPattern(new string('a', 1000), "")).ToList();

        patterns.ForEach(pattern => pattern.Promote(emitsCode: false));

        Assert.Null(patterns[0].Matcher);
        Assert.NotNull(patterns[^1].Matcher);
    }

    [Theory]
    [MemberData(nameof(Catastrophes))]
    public async Task A_promoted_pattern_stops_at_the_deadline(string pattern, string subject)
    {
        var program = FreshProgram(pattern);
        var watch = Stopwatch.StartNew();

        var result = await Js.Run($"() => /{pattern}/.test({subject})", new() { SyncTimeout = TimeSpan.FromMilliseconds(50) });

        Assert.Equal(JailErrorKind.Timeout, result.Error?.Kind);
        Assert.InRange(watch.Elapsed.TotalSeconds, 0, 2);
        Assert.NotNull(program.Hot.Matcher);
    }

    [Theory]
    [MemberData(nameof(Catastrophes))]
    public async Task A_promoted_pattern_stops_when_the_call_is_cancelled(string pattern, string subject)
    {
        var function = JailedFunction.Compile($"() => /{pattern}/.test({subject})", options: Js.Patient);
        using var cancellation = new CancellationTokenSource(100);
        var watch = Stopwatch.StartNew();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => function.InvokeAsync(null, null, cancellation.Token));

        Assert.InRange(watch.Elapsed.TotalSeconds, 0, 2);
    }

    /// <summary>The answers are Node's.</summary>
    [Theory]
    [InlineData("(/(b)(x)?/.test('abc'), [RegExp.$1, RegExp.$2, RegExp.leftContext, RegExp.input])", """["b","","a","abc"]""")]
    [InlineData("('a1b2'.replace(/[a-z](\\d)/g, '-'), /z+/.test('y'), RegExp.$1)", "\"2\"")]
    [InlineData("'a1b2'.replace(/[a-z](\\d)/g, () => RegExp.$1)", "\"12\"")]
    [InlineData("(m => [Object.keys(m), m.index, m.input, m.groups])(/(?<n>b)|(?<n>c)/.exec('ab'))", """[["0","1","2","index","input","groups"],1,"ab",{"n":"b"}]""")]
    [InlineData("/(?<n>b)+/d.exec('abb').indices.groups.n", "[2,3]")]
    [InlineData("['a😀', 'x'.repeat(3e3) + '😀', 'ab'].map(text => /.$/u.exec(text)[0].length)", "[2,2,1]")]
    [InlineData("(r => [r.test('aab'), r.lastIndex, r.test('aab'), r.lastIndex])(/a+/y)", "[true,2,false,0]")]
    [InlineData("(r => { try { r.test('a') } catch (e) { return e.name } })(Object.freeze(/a+/g))", "\"TypeError\"")]
    [InlineData("(Object.defineProperty(RegExp.prototype, 'global', { get: () => false }), 'aa'.replace(/a?/g, 'b'))", "\"ba\"")]
    [InlineData("(RegExp.prototype.exec = () => null, [/a+/.test('a'), 'a'.replace(/a+/g, 'b')])", """[false,"a"]""")]
    [InlineData("/^(?:a|bc)*$/.test('a'.repeat(6e5))", "true")]
    [InlineData("/ +$/.exec(' '.repeat(2e4) + 'x ').index", "20001")]
    public async Task The_steps_around_a_promoted_match_keep_their_meaning(string expression, string expected) =>
        Assert.Equal(expected, await Js.Value($"() => JSON.stringify({expression})"));

    /// <summary>It makes the process's table start anew first, so that a script soon after gets this same program.</summary>
    private static RegExpProgram FreshProgram(string pattern)
    {
        var old = RegExpPrograms.For(pattern, "");
        for (var i = 0; ReferenceEquals(RegExpPrograms.For(pattern, ""), old); i++) RegExpPrograms.For(new string('a', 4000) + i, "");
        return RegExpPrograms.For(pattern, "");
    }
}
