using Jailed.Engines;
using Jailed.Runaway;
using Jailed.Tests.Support;

namespace Jailed.Tests.Limits;

public sealed class CpuTimeTests
{
    private const int Limit = 200;

    [Theory]
    [InlineData("another thread collects", 101, 1, 0, 100, 1, 0)]
    [InlineData("this thread collects", 101, 101, 0, 100, 101, 100)]
    [InlineData("it collects on a busy machine", 301, 101, 0, 300, 101, 100)]
    [InlineData("a long built-in, and others collect", 150, 50, 0, 100, 50, 0)]
    [InlineData("it compiles", 50, 50, 40, 0, 10, 0)]
    [InlineData("it compiles on a busy machine", 150, 50, 147, 0, 1, 0)]
    [InlineData("it compiles, then sleeps", 500, 100, 100, 0, 1, 0)]
    public void Only_what_was_on_the_threads_clock_is_taken_off_it(
        string situation, int wall, int cpu, int compiling, int paused, int used, int collecting)
    {
        var ms = ThreadReading.Millisecond;
        var later = new ThreadReading(wall * ms, cpu * ms, TimeSpan.FromMilliseconds(compiling), TimeSpan.FromMilliseconds(paused), 0);

        var slice = later.Since(default);

        Assert.Equal((situation, used, collecting), (situation, Math.Round((double)slice.Used / ms), Math.Round((double)slice.Collecting / ms)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_neighbours_collections_neither_stretch_the_limit_nor_stop_a_quick_script(bool isServer)
    {
        using var child = new RunawayProcess();
        (child.Variables["DOTNET_gcServer"], child.Variables["DOTNET_gcConcurrent"]) = (isServer ? "1" : "0", "1");
        Task<Ending> Run(string source) => child.RunAsync(new(source, Limit, 30_000) { Neighbour = Neighbour.Churning });
        await Run("() => { for (;;) [{}] }");

        for (var round = 0; round < 3; round++)
        {
            var spin = await Run("() => { for (;;); }");
            var litter = await Run("() => { for (;;) [{}] }");
            var quick = await Run("() => { for (let i = 0; i < 400; i++) new Uint8Array(8e4); return true }");

            Assert.Equal(("SyncTimeout", "SyncTimeout", "True"), (spin.Limit, litter.Limit, quick.Text));
            Assert.InRange(spin.CpuMilliseconds, 0, 2 * Limit);

            // It also runs collections itself, and none of those can be interrupted.
            Assert.InRange(litter.CpuMilliseconds, 0, 5 * Limit);
        }
    }

    [Fact]
    public async Task A_cold_process_gives_half_as_much_time_again_and_then_no_more()
    {
        using var child = new RunawayProcess();
        async Task<double> SpinAsync(int limit) => (await child.RunAsync(new("() => { for (;;); }", limit, 60_000))).ReportedCpuMilliseconds / limit;

        Assert.InRange(await SpinAsync(1000), 1.45, 1.75);
        await SpinAsync(3000);
        Assert.InRange(await SpinAsync(1000), 1, 1.25);
    }

    [Fact]
    public async Task The_first_call_of_a_process_reports_its_cpu_time()
    {
        using var child = new RunawayProcess();
        var ending = await child.RunAsync(new("() => 1"));
        Assert.True(ending.ReportedCpuMilliseconds > 0, ending.ToString());
    }
}
