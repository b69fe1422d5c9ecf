using Jailed.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace Jailed.Tests.Locales;

public sealed class IntlTests
{
    [Theory]
    [InlineData("new Intl.NumberFormat('en_US')", "RangeError", "Invalid language tag: en_US")]
    [InlineData("new Intl.NumberFormat('aa-1aa')", "RangeError", "Invalid language tag")]
    [InlineData("(1).toLocaleString('en', { style: 'currency' })", "TypeError", "Currency code is required")]
    [InlineData("(1).toLocaleString('en', { style: 'currency', currency: '$' })", "RangeError", "as USD does")]
    [InlineData("(1).toLocaleString('en', { style: 'unit', unit: 'meter scale/9' })", "RangeError", "Invalid unit")]
    [InlineData("(1).toLocaleString('en', { numberingSystem: 'latn;x=y' })", "RangeError", "Invalid numberingSystem")]
    [InlineData("(1).toLocaleString('en', { minimumFractionDigits: 3, maximumFractionDigits: 2 })", "RangeError", "from 3 to 100")]
    [InlineData("new Date().toLocaleString('en', { month: 'full' })", "RangeError", "It may be 2-digit, numeric")]
    [InlineData("new Date().toLocaleString('en', { dateStyle: 'long', month: 'long' })", "TypeError", "cannot be used with")]
    [InlineData("new Date().toLocaleString('en', { timeZone: 'localtime' })", "RangeError", "Invalid time zone")]
    [InlineData("new Date().toLocaleString('en', { timeZone: 'Europe/../localtime' })", "RangeError", "Invalid time zone")]
    [InlineData("new Intl.DateTimeFormat().format(NaN)", "RangeError", "Invalid time value")]
    [InlineData("new Intl.DurationFormat().format('an hour')", "RangeError", "PT1H")]
    [InlineData("Intl.NumberFormat.prototype.formatToParts.call(new Intl.Collator())", "TypeError", "another class")]
    public async Task Bad_input_gets_an_error_that_names_it(string expression, string name, string mention)
    {
        var error = await Js.Error<JailScriptException>("() => " + expression);
        Assert.Equal(name, error.Name);
        Assert.Contains(mention, error.Message);
    }

    [Theory]
    [InlineData("n => 'a'.repeat(n).localeCompare('b')", 65_536)]
    [InlineData("n => 'a'.repeat(n).toLocaleUpperCase('tr').length", 65_536)]
    [InlineData("n => typeof new Intl.Segmenter().segment('a'.repeat(n))", 65_536)]
    [InlineData("n => new Intl.ListFormat().format(Array(n).fill('')).length", 4096)]
    [InlineData("n => Intl.getCanonicalLocales(Array.from({ length: n }, (_, i) => 'en-x-' + (1e7 + i))).length", 2259)]
    [InlineData("n => new Intl.NumberFormat().format('0'.repeat(n))", 1024)]
    [InlineData("n => ('a' + '\\u0301'.repeat(n)).localeCompare('b')", 1024)]
    [InlineData("n => ('a' + '\\u0301'.repeat(500)).repeat(n).localeCompare('b')", 4)]
    [InlineData("n => ('a' + '\\u0301'.repeat(500)).repeat(n).normalize().length", 4)]
    public async Task An_input_has_a_size(string source, int most)
    {
        var function = JailedFunction.Compile(source, options: Js.Patient);
        Assert.Null((await function.RunAsync([most])).Error);
        Assert.Equal("RangeError", Assert.IsType<JailScriptException>((await function.RunAsync([most + 1])).Error).Name);
    }

    [Fact]
    public async Task A_duration_may_be_a_text() =>
        Assert.Equal("1 day, 1 hr, 30 min", await Js.Value("() => new Intl.DurationFormat('en').format('P1DT1.5H')"));

    [Fact]
    public async Task A_format_with_no_date_reads_the_hosts_clock()
    {
        var options = Js.Patient with { TimeProvider = new FakeTimeProvider(new(2001, 2, 3, 0, 0, 0, TimeSpan.Zero)) };
        Assert.Equal("2/3/2001", await Js.Value("() => new Intl.DateTimeFormat().format()", options));
    }

    [Theory]
    [InlineData("Tokyo Standard Time", null, "Asia/Tokyo 09:00 GMT+0900 (Japan Standard Time) 9:00:00 AM GMT+9")]
    [InlineData("Europe/Paris", -150, "-02:30 21:30 GMT-0230 (GMT-02:30) 9:30:00 PM GMT-2:30")]
    public async Task A_Windows_zone_and_one_made_by_hand_hold_everywhere(string id, int? minutes, string expected)
    {
        const string Source = """
            () => {
              const date = new Date(0), { timeZone } = Intl.DateTimeFormat().resolvedOptions();
              const text = date.toLocaleTimeString('en', { timeZone, timeZoneName: 'short' });
              return `${timeZone} ${date.toTimeString().replace(':00 ', ' ')} ${text}`;
            }
            """;
        var zone = minutes is { } offset
            ? TimeZoneInfo.CreateCustomTimeZone(id, TimeSpan.FromMinutes(offset), id, id)
            : TimeZoneInfo.FindSystemTimeZoneById(id);
        Assert.Equal(expected, await Js.Value(Source, Js.Patient with { TimeZone = zone }));
    }

    [Fact]
    public async Task Calls_at_one_time_share_no_formatters_state()
    {
        const string Source = """
            timeZone => new Set(Array.from({ length: 500 }, () =>
              new Date(0).toLocaleString('en', { timeZone, hour: 'numeric', timeZoneName: 'shortOffset' }))).values().toArray().join()
            """;
        var function = JailedFunction.Compile(Source, options: Js.Patient);
        var hours = Enumerable.Range(1, 8);
        var texts = await Task.WhenAll(hours.Select(hour => Task.Run(() => function.InvokeAsync<string>([$"Etc/GMT-{hour}"]))));
        Assert.Equal(hours.Select(hour => $"{hour} AM GMT+{hour}"), texts);
    }
}
