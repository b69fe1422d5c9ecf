using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Jailed.Hosting.Tests;

public class ConfigurationTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_handler_is_asked_for_once_whether_code_sets_it_before_or_after_configuration(bool isFirst)
    {
        var (builds, handlers) = (0, 0);
        void Configure(JailHostOptions host)
        {
            builds++;
            host.Functions = host.Functions with { Permissions = host.Functions.Permissions with { HttpHandler = Count } };
        }

        HttpMessageHandler Count(HttpMessageHandler handler)
        {
            handlers++;
            return handler;
        }

        const string Json = "{ 'MaxSteps': 5, 'Permissions': { 'Hosts': ['a.test'], 'MaxReadSize': 10 } }";
        using var host = isFirst ? Hosts.With(Json, services: services => services.Configure<JailHostOptions>(Configure)) : Hosts.With(Json, Configure);
        await host.StartAsync();
        host.Functions().GetOrCompile("() => 1");

        Assert.Equal((1, 1), (builds, handlers));
    }

    [Fact]
    public async Task Plain_data_is_bound()
    {
        using var host = Hosts.With("""
            { 'Timeout': '1.00:00:02', 'syncTimeout': '00:00:00.250', 'MemoryLimit': 4294967296, 'MaxSteps': 500, 'MaxCallDepth': null, 'RandomSeed': -7,
              'ReadOnlyResult': false, 'FileName': 'rule.js', 'Syntax': 'minimal, Classes', 'BuiltIns': 'Minimal', 'TimeZone': 'Asia/Tokyo', 'Culture': 'de-DE',
              'Permissions': { 'Hosts': ['a.test', 'b.test:8080'], 'ReadFolders': ['.'], 'Programs': [], 'MaxReadSize': 10 } }
            """);
        await host.StartAsync();
        var options = host.Functions().Options;

        var expected = new JailOptions
        {
            Timeout = new(1, 0, 0, 2),
            SyncTimeout = TimeSpan.FromMilliseconds(250),
            MemoryLimit = 4L << 30,
            MaxSteps = 500,
            RandomSeed = -7,
            ReadOnlyResult = false,
            FileName = "rule.js",
            Syntax = JailSyntax.Minimal | JailSyntax.Classes,
            BuiltIns = JailBuiltIns.Minimal,
            TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Asia/Tokyo"),
            Culture = new("de-DE"),
        };
        Assert.Equal(expected, options with { Logger = null, Permissions = JailPermissions.None });
        Assert.Equal(["a.test", "b.test:8080"], options.Permissions.Hosts);
        Assert.Equal(["."], options.Permissions.ReadFolders);
        Assert.Equal(10, options.Permissions.MaxReadSize);
        Assert.Empty(JailPermissions.None.Hosts);
        var stopped = await host.Functions().GetOrCompile("() => { for (;;); }").RunAsync();
        Assert.Equal(JailErrorKind.Steps, stopped.Error.Kind);
    }

    [Fact]
    public async Task The_form_is_configured_and_is_part_of_the_key()
    {
        using var host = Hosts.With("{ 'Form': 'expression' }");
        var expression = host.Functions().GetOrCompile("1 + 1");
        var body = host.Functions().GetOrCompile("1 + 1", adjust: options => options with { Form = JailSourceForm.Body });

        Assert.Equal((2, null), (await expression.InvokeAsync<int?>(), await body.InvokeAsync<int?>()));
    }

    [Fact]
    public void No_configuration_gives_the_defaults()
    {
        using var services = new ServiceCollection().AddJailedFunctions().Services.BuildServiceProvider();
        Assert.Equal(new JailOptions(), services.GetRequiredService<JailedFunctionCache>().Options);
    }

    [Theory]
    [InlineData("{'Timeuot': '00:00:01'}", "Jail:Timeuot is not an option. The keys here are Timeout, ")]
    [InlineData("{'Permissions': {'Host': ['a.test']}}", "Jail:Permissions:Host is not an option")]
    [InlineData("{'Cache': {'Size': 1}}", "Jail:Cache:Size is not an option")]
    [InlineData("{'Logger': 'console'}", "Jail:Logger can only be set in code")]
    [InlineData("{'Permissions': {'HttpHandler': 'x'}}", "Jail:Permissions:HttpHandler can only be set in code")]
    [InlineData("'strict'", "Jail must be a section")]
    [InlineData("{'Permissions': 'all'}", "Jail:Permissions must be a section")]
    [InlineData("{'Timeout': 5}", "Jail:Timeout is not valid: expected a duration")]
    [InlineData("{'Timeout': '00:30'}", "Jail:Timeout is not valid")]
    [InlineData("{'Timeout': '24:00:00'}", "Jail:Timeout is not valid")]
    [InlineData("{'Timeout': '-00:00:01'}", "Jail:Timeout is not valid: JailOptions.Timeout must be positive")]
    [InlineData("{'Timeout': null}", "Jail:Timeout is not valid")]
    [InlineData("{'Timeout': {'Seconds': 5}}", "Jail:Timeout is not valid")]
    [InlineData("{'MemoryLimit': '64MB'}", "Jail:MemoryLimit is not valid: expected a whole number")]
    [InlineData("{'MemoryLimit': 64}", "Jail:MemoryLimit is not valid: JailOptions.MemoryLimit is in bytes")]
    [InlineData("{'MaxSteps': 1.5}", "Jail:MaxSteps is not valid")]
    [InlineData("{'MaxSteps': [1]}", "Jail:MaxSteps is not valid")]
    [InlineData("{'MaxTimers': 3000000000}", "Jail:MaxTimers is not valid")]
    [InlineData("{'ReadOnlyGlobals': 'no'}", "Jail:ReadOnlyGlobals is not valid")]
    [InlineData("{'Syntax': 'Loops, Goto'}", "Jail:Syntax is not valid: expected names from None, Loops")]
    [InlineData("{'Syntax': 3}", "Jail:Syntax is not valid")]
    [InlineData("{'Form': 'Script'}", "Jail:Form is not valid: expected one of Function, Body, Expression")]
    [InlineData("{'Form': 'Function, Body'}", "Jail:Form is not valid")]
    [InlineData("{'Form': 1}", "Jail:Form is not valid")]
    [InlineData("{'BuiltIns': 'Math'}", "Jail:BuiltIns is not valid")]
    [InlineData("{'TimeZone': 'Mars/Olympus'}", "Jail:TimeZone is not valid")]
    [InlineData("{'TimeZone': 'Europe'}", "Jail:TimeZone is not valid")]
    [InlineData("{'Culture': 'xx-Nowhere'}", "Jail:Culture is not valid")]
    [InlineData("{'Permissions': {'Hosts': 'a.test'}}", "Jail:Permissions:Hosts is not valid: expected a list")]
    [InlineData("{'Permissions': {'Hosts': {'a.test': 80}}}", "Jail:Permissions:Hosts is not valid")]
    [InlineData("{'Permissions': {'Hosts': [null]}}", "Jail:Permissions:Hosts is not valid")]
    [InlineData("{'Permissions': {'Hosts': ['https://a.test/']}}", "Jail:Permissions:Hosts is not valid")]
    [InlineData("{'Permissions': {'ReadFolders': ['no-such-folder']}}", "Jail:Permissions:ReadFolders is not valid")]
    [InlineData("{'Cache': {'MaxFunctions': -1}}", "Jail:Cache:MaxFunctions is not valid")]
    [InlineData("{'Workers': {}}", "Jail:Workers is empty")]
    [InlineData("{'Workers': 2}", "Jail:Workers must be a section")]
    [InlineData("{'Workers': {'Count': 2}}", "Jail:Workers:Count is not an option")]
    [InlineData("{'Workers': {'RequiredConfinement': 'Tight'}}", "Jail:Workers:RequiredConfinement is not valid")]
    [InlineData("{'Workers': {'Size': 0}}", "Workers is not valid: JailWorkerPoolOptions.Size must be")]
    public async Task A_bad_key_stops_the_start(string json, string message)
    {
        using var host = Hosts.With(json);
        var error = await Assert.ThrowsAsync<OptionsValidationException>(() => host.StartAsync());
        Assert.StartsWith(message, Assert.Single(error.Failures));
    }

    [Fact]
    public async Task Every_bad_key_is_reported_at_once()
    {
        using var host = Hosts.With("{'MaxSteps': 0, 'MaxTimers': 3, 'Cache': {'X': 1}, 'Y': 1}");
        var error = await Assert.ThrowsAsync<OptionsValidationException>(() => host.StartAsync());
        Assert.Equal(["Jail:Cache:X", "Jail:MaxSteps", "Jail:Y"], error.Failures.Select(failure => failure.Split(' ')[0]).Order());
    }

    [Fact]
    public async Task Code_runs_after_configuration_and_is_checked_too()
    {
        using var good = Hosts.With("{'MaxSteps': 5}", host => host.Functions = host.Functions with { MaxSteps = host.Functions.MaxSteps * 2 });
        Assert.Equal(10, good.Functions().Options.MaxSteps);

        using var bad = Hosts.With(configure: host => host.Functions = host.Functions with { MaxSteps = 0 });
        Assert.Contains("MaxSteps", (await Assert.ThrowsAsync<OptionsValidationException>(() => bad.StartAsync())).Message);
    }

    [Fact]
    public async Task Scripts_log_to_the_host()
    {
        using var logs = new RecordedLogs();
        using var host = Hosts.With(services: services => services.AddLogging(logging => logging.AddProvider(logs)));
        await host.Functions().GetOrCompile("() => console.warn('{Secret}', 1)").InvokeAsync();
        Assert.Equal((LogLevel.Warning, "function.js: {Secret} 1"), await logs.NextAsync());
    }
}
