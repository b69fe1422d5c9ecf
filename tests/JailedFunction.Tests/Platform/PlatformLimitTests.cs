using Jailed.Runaway;
using Jailed.Tests.Limits;
using Jailed.Tests.Support;

namespace Jailed.Tests.Platform;

public sealed class PlatformLimitTests(RunawayProcess child) : IClassFixture<RunawayProcess>
{
    private const int SyncTimeout = 100;

    public static TheoryData<string, string> Scripts()
    {
        var scripts = new TheoryData<string, string>();
        foreach (var file in Directory.GetFiles(Repository.PathOf("fixtures", "limits", "platform"), "*.txt"))
        {
            foreach (var line in File.ReadLines(file).Where(line => line[0] != '#')) scripts.Add(Path.GetFileNameWithoutExtension(file), line);
        }

        return scripts;
    }

    [Theory]
    [MemberData(nameof(Scripts))]
    public async Task A_runaway_is_stopped_or_refused(string area, string source) =>
        Assert.All(await child.RunBothAsync(new(source, SyncTimeout, Timeout: 1000, Megabytes: 32)), ending =>
        {
            Assert.True(ending.Outcome is "timeout" or "memory" or "RangeError", $"A script of {area} ended as {ending}");
            Assert.InRange(ending.AllocatedBytes, 0, 1 << 30);
            if (ending.Limit != "Timeout") Assert.InRange(ending.CpuMilliseconds, double.MinValue, SyncTimeout + RunawayTests.MostLateness);
        });
}
