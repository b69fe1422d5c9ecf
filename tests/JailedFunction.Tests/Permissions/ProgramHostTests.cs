using System.Text;
using Jailed.Capabilities;

namespace Jailed.Tests.Permissions;

/// <summary>Both ways of starting a program, as the host sees them.</summary>
public sealed class ProgramHostTests
{
    [LinuxTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Streams_and_the_exit_code_pass(bool isSpawned)
    {
        var request = Shell("cat; head -c 200000 /dev/zero >&2; exit 3") with { Input = [97, 98], Ignored = StandardStreams.Errors };
        var reply = await Run(isSpawned, request);
        Assert.Equal(["3", "", "", "2"], reply.Values);
        Assert.Equal("ab"u8, reply.Data);
    }

    [LinuxTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_program_that_is_ended_early_leaves_no_zombie_and_no_descendant(bool isSpawned)
    {
        var reply = await Run(isSpawned, Shell("sleep 600 >&- 2>&- & printf \"$$ $!\"; wait") with { MaxBuffer = 1 });
        Assert.Equal(["", "SIGTERM", "ENOBUFS"], reply.Values.Take(3));
        var ids = Encoding.ASCII.GetString(reply.Data).Split(' ');
        Assert.False(Directory.Exists($"/proc/{ids[0]}"));
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        while (IsRunning(ids[1])) await Task.Delay(10, patience.Token);
    }

    [LinuxTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_writer_in_a_pipeline_dies_of_SIGPIPE(bool isSpawned)
    {
        var reply = await Run(isSpawned, Shell("{ yes; printf $? >&2; } | true"));
        Assert.Equal("141", Encoding.ASCII.GetString(reply.Data));
    }

    [UnixTheory]
    [InlineData("0 0 0 0")]
    [InlineData("0 0 -9 0")]
    [InlineData("0 0 64 0")]
    [InlineData("-1 0 15 0")]
    [InlineData("0 0 15 8")]
    [InlineData("0 0 15")]
    public async Task Malformed_settings_are_denied(string settings)
    {
        var host = new HostCapabilities(new() { Programs = ["echo"] }, 1 << 20);
        Assert.Equal(Outcome.Denied, (await host.InvokeAsync(new(Operation.Run, ["echo", .. settings.Split(' ')], []), default)).Outcome);
    }

    private static ProgramRequest Shell(string command) => new(ProgramFinder.Find("sh"), ["-c", command]);

    private static async Task<CapabilityReply> Run(bool isSpawned, ProgramRequest request)
    {
        using var intake = new TransferBudget(new() { MaxReadSize = 1000 }, 1 << 20).StartIntake();
        using IRunningProgram program = isSpawned ? new SpawnedProgram(request) : new FrameworkProgram(request);
        return await ProgramRun.SuperviseAsync(program, request, intake, default);
    }

    /// <summary>An orphan stays a zombie where process 1 does not collect it.</summary>
    private static bool IsRunning(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }
}
