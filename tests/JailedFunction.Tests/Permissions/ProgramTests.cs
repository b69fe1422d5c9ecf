using System.Diagnostics;
using Jailed.Globals;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Permissions;

public sealed class ProgramTests
{
    private static JailOptions Options => Patient with { Permissions = new() { Programs = ["echo", "cat", "env", "sleep", "yes", "sh"], MaxReadSize = 1 << 20 } };

    [UnixTheory]
    [InlineData("return cp.execFileSync('echo', ['a  b', '$HOME;', '*', 1]).toString()", @"'a  b $HOME; * 1\n'")]
    [InlineData("return cp.execSync(`echo 'a  b' c`, { encoding: 'utf8' })", @"'a  b c\n'")]
    [InlineData("return cp.execFileSync('cat', { input: 'é'.repeat(2e5), encoding: 'utf8' }).length", "200000")]
    [InlineData("return cp.execFileSync('echo', { input: 'x'.repeat(1e6) }).length", "1")]
    [InlineData("return cp.execFileSync('cat').length", "0")]
    [InlineData("return cp.execFileSync('env').toString().trim().split('\\n').map(line => line.split('=')[0])", "['PATH']")]
    [InlineData("try { cp.execFileSync('sh', ['-c', 'echo o; echo e >&2; exit 3'], { encoding: 'utf8' }) } catch (e) { return [e.status, e.stdout, e.stderr] }", @"[3,'o\n','e\n']")]
    [InlineData("try { cp.execFileSync('sleep', ['30'], { timeout: 20 }) } catch (e) { return e.code }", "'ETIMEDOUT'")]
    public async Task Runs_a_listed_program(string body, string expected) => Assert.Equal(expected, await JsonOf(With(body), Options));

    [UnixTheory]
    [InlineData("execFileSync('true')", "Permissions.Programs")]
    [InlineData("execFileSync('./echo')", "Permissions.Programs")]
    [InlineData("execSync('echo a; true')", "shell")]
    [InlineData("execFileSync('echo', [], { shell: true })", "shell")]
    [InlineData("execFileSync('echo', { env: {} })", "env")]
    [InlineData("spawn('echo')", "execFileSync")]
    public async Task Anything_else_stops_the_call(string call, string mention) =>
        Assert.Contains(mention, (await Fails<JailPermissionException>(With($"try {{ cp.{call} }} catch {{}}"), Options)).Message);

    [UnixFact]
    public async Task Output_is_capped() => Assert.Equal("MaxReadSize", (await Fails<JailLimitException>(With("cp.execFileSync('yes')"), Options)).Limit);

    [UnixFact]
    public async Task A_program_does_not_outlast_Timeout() =>
        Assert.Equal("Timeout", (await Fails<JailLimitException>(With("try { cp.execSync('sleep 30') } catch {}"), Options with { Timeout = TimeSpan.FromMilliseconds(300) })).Limit);

    [UnixFact]
    public async Task A_program_is_killed_with_a_cancelled_call()
    {
        using var temp = new TempFolder();
        using var cancellation = new CancellationTokenSource();
        var function = JailedFunction.Compile("p => require('child_process').execFileSync('sh', ['-c', 'echo $$ > $0.new; mv $0.new $0; exec sleep 600', p])", null, Options);
        var call = Task.Run(() => function.InvokeAsync([temp["pid"]], null, cancellation.Token));
        while (!File.Exists(temp["pid"]) && !call.IsCompleted) await Task.Delay(10);
        using var program = Process.GetProcessById(int.Parse(File.ReadAllText(temp["pid"]), null));
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        await program.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(30));
    }

    [Theory]
    [InlineData("  a \t b  ", "a|b")]
    [InlineData("a '' \"\" b", "a|||b")]
    [InlineData("a' 'b\"c d\" e\\ f", "a bc d|e f")]
    [InlineData("a '$(x); \\' \"\\\"\\n\" x#y", "a|$(x); \\|\"\\n|x#y")]
    [InlineData("a 'b", null)]
    [InlineData("a \"$b\"", null)]
    [InlineData("a | b", null)]
    [InlineData("a > b", null)]
    [InlineData("a\nb", null)]
    [InlineData("a *.txt", null)]
    [InlineData("a ~/b", null)]
    public void A_command_is_split_only_if_it_needs_no_shell(string command, string? words) => Assert.Equal(words?.Split('|'), CommandWords.Split(command));

    private static string With(string body) => $"() => {{ const cp = require('node:child_process'); {body} }}";
}
