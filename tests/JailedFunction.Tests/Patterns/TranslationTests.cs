using System.Text.RegularExpressions;
using Jailed.Engines;
using Jailed.Patterns;
using Jailed.Tests.Support;

namespace Jailed.Tests.Patterns;

public sealed class TranslationTests
{
    /// <summary>A repeat of nothing has no translation, so Jint's engine answers however hot the pattern gets.</summary>
    private const string OnJint = """
        (pattern, flags, subjects) => {
          const expression = new RegExp(`(?:${pattern})(?:){0}`, flags + 'dg');
          const boundsIn = (subject, start) => {
            expression.lastIndex = start;
            return expression.exec(subject)?.indices.map(pair => pair ?? [-1, -1]).join() ?? '';
          };
          return subjects.map(subject => `${boundsIn(subject, 0)};${boundsIn(subject, 1)}`).join('/');
        }
        """;

    private static readonly JailedFunction Oracle = JailedFunction.Compile(OnJint, options: Js.Patient);

    [Fact]
    public void The_oracle_is_never_promoted() => Assert.Null(Translation.Of("(?:a+)(?:){0}", "dg"));

    [Theory]
    [InlineData(1, 4000, false)]
    [InlineData(2, 600, true)]
    public async Task Random_patterns_match_as_on_Jint(int seed, int count, bool emitsCode)
    {
        var random = new RandomPatterns(seed);
        var translated = 0;
        for (var i = 0; i < count; i++)
        {
            var (pattern, flags) = (random.NextPattern(), random.NextFlags());
            if (RegExpProgram.SyntaxErrorIn(pattern, flags) is not null || Translation.Of(pattern, flags) is null) continue;
            var subjects = Enumerable.Range(0, 16).Select(_ => random.NextSubject());
            await AssertSameAsJint(pattern, flags, [.. subjects.Where(text => !flags.Contains('u') || !text.Any(char.IsSurrogate))], emitsCode);
            translated++;
        }

        Assert.InRange(translated, count / 3, count);
    }

    [Theory]
    [InlineData("(?:a{2,4}){1,2}", "", "aaaaa")]
    [InlineData("a$", "", "a\n")]
    [InlineData("^b$", "m", "a\rb\u2028")]
    [InlineData(@"a\b", "", "aé a\u0130")]
    [InlineData(@"\w+\b.", "", "ab abé")]
    [InlineData(@"(?!(b))(a)\2", "", "baab")]
    [InlineData("[ks]+", "i", "\u212a\u017fKS")]
    [InlineData(@"(['""])(?:(\w)=)+\1", "", "'a=b=\" \"c=d=\"")]
    public async Task Where_the_engines_differ_the_translation_follows_JavaScript(string pattern, string flags, string subject)
    {
        await AssertSameAsJint(pattern, flags, [subject], emitsCode: false);
        await AssertSameAsJint(pattern, flags, [subject], emitsCode: true);
    }

    [Theory]
    [InlineData(@"\s", "")]
    [InlineData(@"\W", "i")]
    [InlineData(@"\d", "")]
    [InlineData(".", "")]
    [InlineData(@"[^\S\n]", "i")]
    [InlineData(@"[a-z\u2000-\u200f\u4e00-\u9fa5]", "i")]
    [InlineData(@"[^k\u0080-\uffff]", "i")]
    public async Task A_class_has_the_same_members_as_on_Jint(string pattern, string flags)
    {
        var all = string.Concat(Enumerable.Range(0, 1 << 16).Select(code => (char)code));
        var source = "(pattern, flags, all) => all.replace(new RegExp(`${pattern}(?:){0}`, flags + 'g'), '')";
        var others = await JailedFunction.Create(source, options: Js.Patient)([pattern, flags, all]);

        Assert.Equal(others, Regex.Replace(all, Translation.Of(pattern, flags).Text, ""));
    }

    [Theory]
    [InlineData("(?:(a)|b)+", "")]
    [InlineData("(a*)?", "")]
    [InlineData(@"(a)?\1", "")]
    [InlineData(@"(a)\1", "i")]
    [InlineData("(?<=(a))b", "")]
    [InlineData("(?:aa(?<!|ab))?", "")]
    [InlineData("(?:(?:ab){2,4}?c)*", "")]
    [InlineData("é", "i")]
    [InlineData("k", "iu")]
    [InlineData("😀+", "u")]
    [InlineData("[a]", "v")]
    [InlineData("(?i:a)", "")]
    [InlineData("(?:a{100}){100}", "")]
    [InlineData("a{0,99999999999}", "")]
    public void A_doubtful_or_costly_pattern_has_no_translation(string pattern, string flags) => Assert.Null(Translation.Of(pattern, flags));

    [Theory]
    [InlineData("(?:a|bc)*$")]
    [InlineData("(?:(a)b?)*?$")]
    [InlineData("((((a))))+$")]
    [InlineData("(?:(?!(?:aa|b){2}c)(?=(?:a|bc){1,3})a)+$")]
    [InlineData("(?:(?:(?:a|bc)(?:bc)?)+?d?)+$")]
    public void The_longest_subject_takes_a_bounded_stack_which_is_not_kept(string pattern)
    {
        var translation = Translation.Of(pattern, "");
        var subject = new string('a', translation.LongestSubject);
        foreach (var emitsCode in new[] { false, true })
        {
            var matcher = new DotNetMatcher(translation, emitsCode);
            Assert.InRange(AllocatedBy(() => matcher.Run(subject, 0, wantsGroups: true, TimeSpan.FromMinutes(1))), 1 << 20, 128 << 20);

            // The second run would find the first one's stack, and allocate nothing.
            AllocatedBy(() => matcher.Run(subject[..10_000], 0, wantsGroups: false));
            Assert.InRange(AllocatedBy(() => matcher.Run(subject[..10_000], 0, wantsGroups: false)), 50_000, long.MaxValue);
        }
    }

    /// <summary>The matcher's short timeout may pass on a busy machine, and the run then starts again.</summary>
    private static long AllocatedBy(Action run)
    {
        while (true)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            if (Record.Exception(run) is not { } error) return GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.IsType<RegexMatchTimeoutException>(error);
        }
    }

    private static async Task AssertSameAsJint(string pattern, string flags, string[] subjects, bool emitsCode)
    {
        var matcher = new DotNetMatcher(Translation.Of(pattern, flags), emitsCode);
        var expected = await Oracle.InvokeAsync([pattern, flags, subjects]);

        var actual = string.Join('/', subjects.Select(subject => $"{BoundsIn(subject, 0)};{BoundsIn(subject, 1)}"));

        Assert.True(actual.Equals(expected), $"/{pattern}/{flags} on {string.Join('/', subjects)}\n{expected}\n{actual}");

        string BoundsIn(string subject, int start) =>
            start > subject.Length ? "" : string.Join(',', matcher.Run(subject, start, wantsGroups: true, TimeSpan.FromMinutes(1)) ?? []);
    }
}
