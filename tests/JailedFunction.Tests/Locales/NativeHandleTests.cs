using Jailed.Locales;
using Jailed.Tests.Support;

namespace Jailed.Tests.Locales;

[Collection(nameof(RunsAlone))]
public sealed class NativeHandleTests
{
    /// <summary>Each of these keeps a formatter and its result.</summary>
    private const string FillCache = """
        () => { for (let i = 0; i < 420; i++) i.toLocaleString('en', { minimumIntegerDigits: i % 21 + 1, maximumFractionDigits: i / 21 }) }
        """;

    [Theory]
    [InlineData("new Intl.DateTimeFormat(locale, { timeStyle: 'long' }).formatRangeToParts(0, 1e9)")]
    [InlineData("new Intl.DateTimeFormat(locale, { month: 'long' }).formatToParts(0)")]
    [InlineData("new Intl.NumberFormat(locale).formatRangeToParts(1, 2)")]
    [InlineData("new Intl.RelativeTimeFormat(locale).formatToParts(1, 'day')")]
    [InlineData("new Intl.DurationFormat(locale, { style: 'digital' }).format({ days: 1, hours: 2 })")]
    [InlineData("new Intl.PluralRules(locale).resolvedOptions()")]
    [InlineData("new Intl.DisplayNames(locale, { type: 'region' }).of('DE')")]
    [InlineData("[new Intl.Segmenter(locale).segment('ab'), 'a'.localeCompare('b', locale), new Intl.Locale(locale).getWeekInfo()]")]
    public async Task No_handle_outlives_its_place_in_the_cache(string use)
    {
        await Js.Value($"() => {{ for (const locale of ['en', 'de', 'ja', 'ar']) {use} }}");
        await Js.Value(FillCache);
        Assert.Equal(2 * FormatterCache.Capacity, NativeHandles.OpenCount);
    }
}
