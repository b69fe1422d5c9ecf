using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Jailed.Tests.Permissions;
using Jailed.Workers;

namespace Jailed.Tests.Workers;

[Collection(SharedWorkers.Name)]
public sealed class ConfinementTests(SharedWorkers workers)
{
    private const uint Allowed = 0x7FFF0000;
    private const uint OwnId = 4242;

    [LinuxFact]
    public async Task A_confined_process_can_do_nothing_that_a_free_one_can()
    {
        Assert.Equal(
            ["None", "read", "list", "create", "append", "chmod", "delete", "connect", "connect from an older thread", "process", "signal", "thread"],
            await Probe("free", (_, listener) => Assert.True(listener.Pending())));
        Assert.Equal(["Full", "thread"], await Probe("confined", (folder, listener) =>
        {
            Assert.False(listener.Pending());
            Assert.Equal("secret", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
        }));
    }

    [LinuxFact]
    public async Task Every_thread_of_a_worker_is_confined_and_its_environment_is_clean()
    {
        Assert.Equal(JailConfinement.Full, await workers.Pool.GetConfinementAsync());
        var id = workers.Pool.Fleet.ProcessIds[0];
        Assert.All(Directory.GetDirectories($"/proc/{id}/task"), thread =>
        {
            // A thread may end meanwhile.
            if (ServedCall.Try(() => File.ReadAllLines($"{thread}/status")) is string[] status) Assert.Superset(new HashSet<string> { "NoNewPrivs:\t1", "Seccomp:\t2" }, status.ToHashSet());
        });
        var variables = File.ReadAllText($"/proc/{id}/environ").Split('\0', StringSplitOptions.RemoveEmptyEntries).Select(entry => entry.Split('=')[0]);
        Assert.Empty(variables.Except([.. WorkerEnvironment.Create().Keys, "JAILED_CONFINED"]));
        Assert.DoesNotContain(variables, name => name is "PATH" or "HOME");
    }

    [Theory]
    [InlineData("socket", 41, 198, 0)]
    [InlineData("socketpair", 53, 199, 0)]
    [InlineData("execve", 59, 221, 0)]
    [InlineData("execveat", 322, 281, 0)]
    [InlineData("clone, for a process", 56, 220, 17)]
    [InlineData("clone3", 435, 435, 0)]
    [InlineData("ptrace", 101, 117, 0)]
    [InlineData("process_vm_readv", 310, 270, 0)]
    [InlineData("process_vm_writev", 311, 271, 0)]
    [InlineData("io_uring_setup", 425, 425, 0)]
    [InlineData("kill, of a group", 62, 129, 0)]
    [InlineData("tgkill, of another process", 234, 131, OwnId + 1)]
    [InlineData("ioctl", 16, 29, 0)]
    [InlineData("read, by its x32 number", 0x40000000, 0x40000000, 0)]
    public void The_filter_refuses(string name, uint x64, uint arm64, uint argument) =>
        Assert.Equal((name, false, false), (name, Verdict(false, 0xC000003E, x64, argument) == Allowed, Verdict(true, 0xC00000B7, arm64, argument) == Allowed));

    [Fact]
    public void The_filter_allows_threads_and_own_signals_and_no_other_ABI()
    {
        Assert.All([Verdict(false, 0xC000003E, 56, 0x3D0F00), Verdict(true, 0xC00000B7, 220, 0x3D0F00), Verdict(true, 0xC00000B7, 131, OwnId)], verdict => Assert.Equal(Allowed, verdict));
        Assert.Equal(0x80000000, Verdict(false, 0x40000003, 0, 0));
    }

    /// <summary>Runs the filter as the kernel would, which also checks the one for a processor that is not here.</summary>
    private static uint Verdict(bool isArm, uint architecture, uint number, uint argument)
    {
        var (program, accumulator) = (Seccomp.Filter(isArm, OwnId), 0u);
        for (var i = 0; ; i++)
        {
            var (code, operand, ifTrue, ifFalse) = program[i];
            if (code == 0x06) return operand;
            if (code == 0x15) i += accumulator == operand ? ifTrue : ifFalse;
            else accumulator = code == 0x54 ? accumulator & operand : operand switch { 0 => number, 4 => architecture, _ => argument };
        }
    }

    private static async Task<string[]> Probe(string mode, Action<TempFolder, TcpListener> afterwards)
    {
        using var folder = new TempFolder();
        folder.Write("secret.txt", "secret");
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var probe = Processes.StartProbe(mode, folder.Root, ((IPEndPoint)listener.LocalEndpoint).Port.ToString(CultureInfo.InvariantCulture));
        var report = await probe.StandardOutput.ReadToEndAsync().WaitAsync(Processes.Patience);
        afterwards(folder, listener);
        return report.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
