using Jailed.Tests.Workers;

namespace Jailed.Tests.Locales;

/// <summary>These run a script in a new process, most of them on a machine with other settings and in both modes.</summary>
[Collection(SharedWorkers.Name)]
public sealed class MachineTests
{
    private const string Invariant = "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT";

    private const string Source = """
        () => {
          const date = new Date(1741356309000), clock = new Intl.DateTimeFormat('xx', { timeStyle: 'short' });
          return [
            date.toTimeString(), date.toLocaleDateString(), clock.format(date), clock.resolvedOptions().timeZone, +new Date(2025, 0),
            (-1234.5).toLocaleString('xx'), 'i'.toLocaleUpperCase(), new Intl.ListFormat('xx').format(['a', 'b']),
          ].join(' | ');
        }
        """;

    private const string Expected =
        "14:05:09 GMT+0000 (Coordinated Universal Time) | 3/7/2025 | 2:05 PM | UTC | 1735689600000 | -1,234.5 | I | a and b";

    [LinuxFact]
    public async Task Its_zone_and_language_do_not_show() => Assert.Equal([Expected, Expected], await Run("local", Source));

    [LinuxFact]
    public async Task Without_ICU_it_works_and_the_host_is_told_once()
    {
        foreach (var first in new[] { "local", "worker" })
        {
            var report = await Run(first, Source, (Invariant, "1"));
            Assert.StartsWith("Warning 2: Locales are approximate in this process, because it has not loaded ICU", report[0]);
            Assert.Equal([Expected, Expected], report[1..]);
        }
    }

    [LinuxFact]
    public async Task Without_ICU_a_script_that_uses_no_locale_sets_off_no_notice() =>
        Assert.Equal(["14", "14"], await Run("local", "() => new Date('March 7, 2025 2:05 PM').getHours()", (Invariant, "1")));

    [LinuxFact]
    public async Task A_script_cannot_spend_the_allowance_of_each_first_use()
    {
        const string Spender = """
            () => {
              for (const name of Object.getOwnPropertyNames(Intl)) {
                Intl[name].supportedLocalesOf?.({ get length() { for (const end = Date.now() + 800; Date.now() < end;); } });
              }
            }
            """;
        Assert.Equal(["Timeout"], await Processes.ProbeAsync(["first call", Spender], _ => { }));
    }

    private static Task<string[]> Run(string first, string source, params (string Name, string Value)[] more) =>
        Processes.ProbeAsync(["both modes", first, source], start =>
        {
            foreach (var (name, value) in more.Concat([("TZ", "Asia/Tokyo"), ("LC_ALL", "tr_TR.UTF-8")])) start.Environment[name] = value;
        });
}
