using System.Globalization;
using System.Text.Json;
using Jailed.Tests.Cli;
using Jailed.Tests.HostValues;
using Jailed.Tests.Permissions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace Jailed.Tests.Workers;

/// <summary>Runs each function in process and in a worker, and compares all that the host can see.</summary>
[Collection(SharedWorkers.Name)]
public sealed class ParityTests(SharedWorkers workers)
{
    [Theory]
    [InlineData("() => { console.log('a\\n', { b: 1 }); console.debug('\\ud800'); console.info(''); return [1, -0, 'x', new Date(5), new Uint8Array(2), { a: null }] }")]
    [InlineData("() => {\n  const f = () => null.x;\n  return f();\n}")]
    [InlineData("async () => { await new Promise(resolve => setTimeout(resolve, 1)); throw new RangeError('late') }")]
    [InlineData("() => { throw { code: 1 } }")]
    [InlineData("() => /(b|cd)+$/.exec('a'.repeat(3e5) + 'bcd').slice()")]
    [InlineData("() => { for (;;); }")]
    [InlineData("() => { const f = () => f(); f() }")]
    [InlineData("() => 'x'.repeat(2 ** 28)")]
    [InlineData("() => ({ a: [Symbol()] })")]
    [InlineData("() => new Promise(() => {})")]
    [InlineData("() => { for (let i = 0; i < 500; i++) console.log(i % 2 ? '' : 'line') }")]
    [InlineData("() => require('fs').readFileSync('nothing')")]
    [InlineData("() => require('twice')(4)")]
    [InlineData("() => [Math.random(), Math.random()]")]
    [InlineData("() => host.fail()")]
    [InlineData("() => host.broken")]
    [InlineData("() => host.add('1')")]
    [InlineData("() => { const before = [host.count, host.items.length]; host.add(1); return [before, host.count, [...host.items], host.byName.n1] }")]
    [InlineData("() => [host.next, host.next, host.endless[3], host.endless[Symbol.iterator]().take(5).toArray()]")]
    [InlineData("() => { const r = []; try { for (const n of host.failing) r.push(n) } catch (e) { r.push(e.message) } return r }")]
    [InlineData("() => [host.many.length, host.many[9999].x, host.many.findLastIndex(p => p.x === 9000), host.wide.k9999, 'k' in host.wide, Object.keys(host.wide).length, host.text.length]")]
    [InlineData("() => { const p = host.many[5]; host.add(1); return [p === host.many[5], host.wide.k1, host.wide.K1] }")]
    public Task A_call_ends_the_same(string source) => Same(source, new()
    {
        MaxSteps = 5000,
        MaxCallDepth = 50,
        MaxLogLength = 1000,
        RandomSeed = 3,
        FileName = "rule.js",
        Modules = new Dictionary<string, string> { ["twice"] = "module.exports = n => 2 * n" },
    });

    [Fact]
    public async Task The_zone_the_culture_the_clock_and_the_built_ins_are_the_hosts()
    {
        const string Source = "() => [Date.now(), new Date(0).getHours(), new Date(2024, 6, 1).toISOString(), new Date(1950, 6, 1).getTime(), (1234.5).toLocaleString(), Object.keys(Math), typeof Math[['m', 'in'].join('')]]";
        var options = new JailOptions { TimeProvider = new FakeTimeProvider(), Culture = CultureInfo.GetCultureInfo("de-DE"), BuiltIns = JailBuiltIns.Default.With("Math", "max") };
        await Same(Source, options with { TimeZone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York") });
        await Same(Source, options with { TimeZone = TimeZoneInfo.CreateCustomTimeZone("Ship", TimeSpan.FromMinutes(90), "Ship", "Ship") });
    }

    [Fact]
    public async Task Timers_follow_the_hosts_clock()
    {
        var clock = new FakeTimeProvider();
        var options = workers.Options with { TimeProvider = clock };
        var call = JailedFunction.Create("async () => { const start = Date.now(); await new Promise(resolve => setTimeout(resolve, 3.6e6)); return Date.now() - start >= 3.6e6 }", null, options)();
        await Processes.Until(() =>
        {
            clock.Advance(TimeSpan.FromMinutes(10));
            return call.IsCompleted;
        });
        Assert.Equal(true, await call);
    }

    [Theory]
    [InlineData("() => 1.5")]
    [InlineData("() => {\n  return [1, 'a'];\n}")]
    public async Task A_typed_result_fails_the_same(string source)
    {
        async Task<string> Error(JailOptions options) => Describe(await Assert.ThrowsAsync<JailConversionException>(() => JailedFunction.Compile(source, null, options).InvokeAsync<int[]>()));
        Assert.Equal(await Error(new()), await Error(workers.Options));
    }

    [Fact]
    public async Task The_host_carries_out_what_is_permitted()
    {
        using var folder = new TempFolder();
        using var server = new LoopbackServer(request => CannedResponse.Text(request.Method));
        var permissions = new JailPermissions { ReadFolders = [folder.Root], WriteFolders = [folder.Root], Hosts = [server.Host] };
        const string Source = """
            async (path, url) => {
              require('fs').writeFileSync(path, await (await fetch(url, { method: 'PUT' })).text());
              return [await require('fs/promises').readFile(path, 'utf8'), await require('fs/promises').readFile(path + '2').catch(e => e.code)];
            }
            """;
        Assert.Equal(["PUT", "ENOENT"], await JailedFunction.Compile(Source, null, workers.Options with { Permissions = permissions }).InvokeAsync<string[]>([folder["a"], server.Url]));
    }

    [Fact]
    public async Task Cancellation_stops_a_spinning_script_and_spares_its_worker()
    {
        await Processes.Until(() => workers.Pool.Fleet.ProcessIds.Count == 2);
        using var cancellation = new CancellationTokenSource();
        var before = workers.Pool.Fleet.ProcessIds;
        var call = JailedFunction.Create("soon => { soon(); for (;;); }", null, workers.Options)([() => cancellation.CancelAfter(10)], null, cancellation.Token);
        Assert.Equal(cancellation.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call)).CancellationToken);
        Assert.Equal(before, workers.Pool.Fleet.ProcessIds);
    }

    [Fact]
    public async Task The_hosts_CPU_time_counts_against_SyncTimeout()
    {
        var function = JailedFunction.Compile("work => { for (;;) work() }", null, workers.Options with { SyncTimeout = TimeSpan.FromMilliseconds(100) });
        var result = await function.RunAsync([() => Thread.SpinWait(1_000_000)]);
        Assert.Equal("SyncTimeout", Assert.IsType<JailLimitException>(result.Error).Limit);
    }

    [Fact]
    public async Task A_callback_that_a_sequence_calls_counts_against_SyncTimeout()
    {
        const string Source = "map => [...map(() => { for (const end = Date.now() + 20; Date.now() < end;); return 1 })]";
        var function = JailedFunction.Compile(Source, null, workers.Options with { SyncTimeout = TimeSpan.FromMilliseconds(100) });
        var result = await function.RunAsync([(Func<int, int> callback) => Enumerable.InfiniteSequence(0, 1).Select(callback)]);
        Assert.Equal("SyncTimeout", Assert.IsType<JailLimitException>(result.Error).Limit);
    }

    [Theory]
    [InlineData("(text, make) => text.length")]
    [InlineData("(text, make) => { for (;;) make() }")]
    public async Task What_is_copied_has_a_limit(string source)
    {
        var function = JailedFunction.Compile(source, null, workers.Options with { MemoryLimit = 1 << 20 });
        var result = await function.RunAsync([new string('x', 20 << 20), () => new { Data = new byte[4 << 20] }]);
        Assert.Equal(JailErrorKind.Memory, result.Error.Kind);
        Assert.Contains("margin of 32 MiB", result.Error.Message);
    }

    [Fact]
    public async Task The_command_line_isolates_on_request() => Assert.Equal((0, "3\n", ""), await Shell.RunAsync("(a, b) => a + b.n", "run", "-", "--isolated", "--args", "[1, {\"n\": 2}]"));

    private static string Describe(JailException error) => JsonSerializer.Serialize(error is null ? null : new
    {
        Type = error.GetType().Name,
        error.Kind,
        error.Message,
        error.Line,
        error.Column,
        (error as JailScriptException)?.Name,
        (error as JailScriptException)?.ScriptStack,
        (error as JailLimitException)?.Limit,
        (error as JailConversionException)?.Path,
        Cause = error.InnerException?.Message,
    });

    private async Task Same(string source, JailOptions options)
    {
        async Task<string> Run(JailWorkerPool pool)
        {
            var logger = new ListLogger();
            var function = JailedFunction.Compile(source, ["host"], options with { Workers = pool, Logger = logger, SyncTimeout = workers.Options.SyncTimeout });
            var result = await function.RunAsync(null, new { host = new Host() });
            Assert.True(result.Profile.WallTime > result.Profile.WaitTime && result.Profile.AllocatedBytes > 0);
            return Describe(result.Error) + JsonSerializer.Serialize(new { result.Value, result.Profile.Steps, result.Logs, logger.Lines });
        }

        Assert.Equal(await Run(null), await Run(workers.Pool));
    }

    private sealed class Host
    {
        private int _next;

        public int Count { get; private set; }

        public List<int> Items { get; } = [];

        public Dictionary<string, int> ByName { get; } = [];

        public Point[] Many { get; } = [.. Enumerable.Range(0, 10_000).Select(n => new Point(n, 0))];

        public Dictionary<string, int> Wide { get; } = Enumerable.Range(0, 10_000).ToDictionary(n => $"k{n}", StringComparer.OrdinalIgnoreCase);

        public string Text { get; } = new('x', 1 << 20);

        public IEnumerable<int> Endless { get; } = Enumerable.InfiniteSequence(0, 1);

        public IEnumerable<int> Failing => Enumerable.InfiniteSequence(5, -1).Select(n => 60 / n);

        public int Next => _next++;

        public int Broken => throw new InvalidOperationException("broken");

        public void Fail() => throw new InvalidOperationException("secret");

        public void Add(int item)
        {
            Items.Add(item);
            ByName[$"n{item}"] = ++Count;
        }
    }

    private sealed class ListLogger : ILogger
    {
        public List<string> Lines { get; } = [];

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
            Lines.Add($"{logLevel} {formatter(state, exception)}");
    }
}
