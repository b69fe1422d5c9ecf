using Jailed.Tests.Workers;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Permissions;

/// <summary>In each script, <c>sh</c> gives a command's output or its error, and <c>end</c> gives that error's fields.</summary>
public class ProgramOptionTests
{
    protected virtual JailOptions Options => Patient;

    [LinuxTheory]
    [InlineData("end('echo o; echo e >&2; kill -9 $$')", @"[null,null,'SIGKILL','o\n','e\n']")]
    [InlineData("end('exit 137')", "[null,137,null,'','']")]
    [InlineData("end('kill -PIPE $$')", "[null,null,'SIGPIPE','','']")]
    [InlineData("sh('echo o; exit 1').output", @"[null,'o\n','']")]
    [InlineData("end('exec sleep 600', { timeout: 20 })", "['ETIMEDOUT',null,'SIGTERM','','']")]
    [InlineData("end('exec sleep 600', { timeout: 20, killSignal: 'SIGINT' })", "['ETIMEDOUT',null,'SIGINT','','']")]
    [InlineData("end('exec sleep 600', { timeout: 20, killSignal: 9, stdio: 'ignore' })", "['ETIMEDOUT',null,'SIGKILL',null,null]")]
    [InlineData("end('printf abcd; exec sleep 600', { maxBuffer: 3 })", "['ENOBUFS',null,'SIGTERM','abcd','']")]
    [InlineData("sh('printf ab; printf cd >&2', { maxBuffer: 3 }).code", "'ENOBUFS'")]
    [InlineData("[3, 0, Infinity].map(maxBuffer => sh('printf abc', { maxBuffer }))", "['abc','abc','abc']")]
    [InlineData("end('trap \"exit 7\" TERM; printf ab; while :; do :; done', { maxBuffer: 1 })", "['ENOBUFS',7,null,'ab','']")]
    [InlineData("sh('printf a', { stdio: 'pipe', windowsHide: true, unknown: 1 })", "'a'")]
    [InlineData("sh('printf a', { stdio: 'ignore' })", "null")]
    [InlineData("end('cat; printf o; printf e >&2; exit 1', { stdio: ['ignore', null, 'ignore'] })", "[null,1,null,'o',null]")]
    [InlineData("[{ timeout: -1 }, { maxBuffer: -1 }].map(o => sh('', o).code)", "['ERR_OUT_OF_RANGE','ERR_OUT_OF_RANGE']")]
    [InlineData("['SIGNONE', 0, 1.5].map(killSignal => sh('', { killSignal }).code === 'ERR_UNKNOWN_SIGNAL')", "[true,true,true]")]
    [InlineData("attempt(() => cp.execFileSync('sh', '-c')).code", "'ERR_INVALID_ARG_TYPE'")]
    [InlineData("attempt(() => cp.execFileSync('sh', [], 5)).code", "'ERR_INVALID_ARG_TYPE'")]
    [InlineData("sh('#'.repeat(1e6)).code", "'E2BIG'")]
    public async Task Ends_as_in_Node(string expression, string expected) => Assert.Equal(expected, await Evaluate(expression));

    [LinuxFact]
    public async Task No_signal_is_ignored_or_blocked()
    {
        const string Masks = "cp.execSync('cat /proc/self/status').toString().match(/Sig(Blk|Ign):.*/g).map(line => +line.slice(7))";
        Assert.Equal("[0,0]", await Evaluate(Masks));
    }

    [LinuxFact]
    public async Task No_descriptor_of_the_host_is_inherited() => Assert.Equal(@"'0\n1\n2\n'", await Evaluate("sh('ls /proc/$$/fd; :')"));

    [UnixFact]
    public async Task A_timeout_keeps_the_output()
    {
        // The timeout grows until the program has had time to write, however busy the machine is.
        const string Expression = """
            [50, 200, 800, 3200, 9000].values()
              .map(timeout => sh('printf o; printf e >&2; exec sleep 600', { timeout }))
              .filter(error => error.stderr).map(error => [error.code, error.stdout, error.stderr]).next().value
            """;
        Assert.Equal("['ETIMEDOUT','o','e']", await Evaluate(Expression));
    }

    [LinuxFact]
    public async Task A_program_that_ignores_its_signal_is_killed() =>
        Assert.Equal("'SIGKILL'", await Evaluate("sh('trap \"\" TERM; printf ab; exec sleep 600', { maxBuffer: 1 }).signal"));

    [UnixTheory]
    [InlineData("stdio", "'inherit'")]
    [InlineData("stdio", "['pipe', 1, 2]")]
    [InlineData("stdio", "['pipe', 'pipe', 'pipe', 'pipe']")]
    [InlineData("signal", "{}")]
    [InlineData("detached", "true")]
    [InlineData("windowsVerbatimArguments", "true")]
    [InlineData("windowsHide", "'no'")]
    [InlineData("timeout", "'1s'")]
    public async Task An_option_that_is_not_honoured_is_refused(string option, string value) =>
        Assert.Contains($"'{option}'", await Evaluate($"sh('', {{ {option}: {value} }}).message"));

    private Task<string> Evaluate(string expression)
    {
        var source = $$"""
            () => {
              const cp = require('child_process');
              const attempt = work => { try { return work() } catch (error) { return error } };
              const sh = (command, options) => attempt(() => cp.execFileSync('sh', ['-c', command], { encoding: 'utf8', ...options }));
              const end = (...all) => (e => [e.code ?? null, e.status, e.signal, e.stdout, e.stderr])(sh(...all));
              return {{expression}};
            }
            """;
        return JsonOf(source, Options with { Permissions = new() { Programs = ["sh", "cat"] } });
    }
}

[Collection(SharedWorkers.Name)]
public sealed class ProgramOptionTestsInWorker(SharedWorkers workers) : ProgramOptionTests
{
    protected override JailOptions Options => workers.Options;
}
