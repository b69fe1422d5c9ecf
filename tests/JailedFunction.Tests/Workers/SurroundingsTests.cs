using System.Globalization;
using Jailed.Tests.Permissions;
using Jailed.WorkerProbe;
using Jailed.Workers;

namespace Jailed.Tests.Workers;

/// <summary>What a worker takes over from the host's process, and what it leaves to the host.</summary>
[Collection(SharedWorkers.Name)]
public sealed class SurroundingsTests(SharedWorkers workers)
{
    [LinuxFact]
    public async Task A_call_outlives_the_signals_that_ask_a_service_to_stop()
    {
        var signalAll = () =>
        {
            foreach (var id in workers.Pool.Fleet.ProcessIds)
            {
                foreach (var signal in new[] { "TERM", "INT", "HUP", "QUIT" }) Processes.Signal(id, signal);
            }
        };
        var function = JailedFunction.Create("async signal => { signal(); await new Promise(r => setTimeout(r, 50)); return 1 }", null, workers.Options);
        Assert.Equal(1.0, await function([signalAll]));
    }

    [LinuxFact]
    public async Task A_zone_from_TZDIR_is_found()
    {
        using var folder = new TempFolder();
        folder.Write("Test/Harbour", File.ReadAllBytes("/usr/share/zoneinfo/Asia/Tokyo"));
        var report = await Processes.ProbeAsync(["surroundings", "Test/Harbour", ""], start =>
        {
            start.WorkingDirectory = folder.Root;
            start.Environment["TZDIR"] = ".";
        });
        Assert.Equal(["-540", "-540"], report[..2]);
    }

    [LinuxFact]
    public async Task A_culture_that_the_host_may_make_without_ICU_is_made()
    {
        var report = await Processes.ProbeAsync(["surroundings", "UTC", "de-DE"], start =>
        {
            start.Environment["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1";
            start.Environment["DOTNET_SYSTEM_GLOBALIZATION_PREDEFINED_CULTURES_ONLY"] = "0";
        });
        Assert.Equal(["0", "0", ""], report);
    }

    [LinuxFact]
    public async Task An_applications_own_ICU_is_loaded()
    {
        _ = CultureInfo.InvariantCulture.CompareInfo.Compare("é", "e");
        var libraries = LoadedIcu.Of(Environment.ProcessId);
        using var folder = new TempFolder();
        foreach (var library in libraries) File.Copy(library, folder[Path.GetFileName(library)]);
        var version = Path.GetFileName(libraries[0]).Split(".so.")[1];

        // As a package's native libraries are, these are known to the host's runtime and not to the system's loader.
        var deps = folder.Write("icu.deps.json", $$"""
            { "runtimeTarget": { "name": "any" },
              "targets": { "any": { "icu/1.0": { "native": { "{{Path.GetFileName(libraries[0])}}": {} } } } },
              "libraries": { "icu/1.0": { "type": "package", "sha512": "", "path": "." } } }
            """);
        var report = await Processes.ProbeAsync(["surroundings", "UTC", "de-DE"], start =>
        {
            string[] host = ["--additional-deps", deps, "--additionalprobingpath", folder.Root];
            for (var i = 0; i < host.Length; i++) start.ArgumentList.Insert(i, host[i]);
            start.Environment["DOTNET_SYSTEM_GLOBALIZATION_APPLOCALICU"] = version;
        });
        Assert.Equal(["0", "0", folder.Root], report);
    }

    [LinuxFact]
    public async Task The_heap_cap_only_ever_lowers_the_runtimes_own_limit()
    {
        var report = await Processes.ProbeAsync(["cap", "4096", "256", "4096"], start => start.Environment["DOTNET_GCHeapHardLimit"] = "20000000");
        Assert.Equal(["512", "256", "512"], report);
    }

    [LinuxFact]
    public async Task The_runtime_takes_the_settings_for_its_collector()
    {
        var report = await Processes.ProbeAsync(["collector"], start =>
        {
            // 16 MiB becomes 3, which is no machine's default.
            foreach (var (name, value) in WorkerEnvironment.Create()) start.Environment[name] = value == "1000000" ? "300000" : value;
        });
        Assert.Equal(["3", "False"], report);
    }

    [LinuxFact]
    public async Task The_first_thing_that_a_process_compiles_may_be_a_module() =>
        Assert.Equal(["1"], await Processes.ProbeAsync(["modules first"], _ => { }));

    [LinuxFact]
    public async Task Without_dynamic_code_values_are_read_and_memory_is_measured()
    {
        using var folder = new TempFolder();
        var configuration = folder.Write("probe.runtimeconfig.json", """
            { "runtimeOptions": {
                "framework": { "name": "Microsoft.NETCore.App", "version": "10.0.0" },
                "configProperties": { "System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported": false } } }
            """);
        var report = await Processes.ProbeAsync(["reflection"], start =>
        {
            string[] host = ["exec", "--runtimeconfig", configuration];
            for (var i = 0; i < host.Length; i++) start.ArgumentList.Insert(i, host[i]);
        });
        Assert.Equal(["False", "3 4", "Memory", "Memory", "Memory", "Ok"], report);
    }
}
