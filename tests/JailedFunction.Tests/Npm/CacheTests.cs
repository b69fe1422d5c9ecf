using System.Diagnostics;
using System.Runtime.Versioning;
using Jailed.Tests.Cli;
using Jailed.Tests.Permissions;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Npm;

[Collection(nameof(TestRegistry))]
public sealed class CacheTests(TestRegistry registry) : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [NodeFact]
    public async Task Racing_installs_fill_a_cache_that_then_needs_no_Node_until_it_is_cleared()
    {
        registry.Publish("cached", "1.0.0", "module.exports = 7");
        const string Source = "() => require('cached')";
        var keep = _temp.Write("keep.txt", "");
        var online = registry.Options with { CacheFolder = _temp.Root };
        await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => new JailPackages(online).BundleAsync(Source)));

        var offline = online with { Environment = new Dictionary<string, string> { ["PATH"] = "" } };
        var packages = new JailPackages(offline);
        Assert.Equal("7", await JsonOf(await packages.CompileAsync(Source, null, Patient)));
        Assert.Same(await packages.BundleAsync(Source), await packages.BundleAsync("x => require('cached') + x"));
        await Assert.ThrowsAsync<JailDependencyException>(() => new JailPackages(offline with { AllowAny = false }).BundleAsync(Source));
        await Assert.ThrowsAsync<JailDependencyException>(() => new JailPackages(offline with { Allowed = ["cached@2"] }).BundleAsync(Source));

        packages.ClearCache();
        Assert.Equal([keep], Directory.GetFiles(_temp.Root, "*", SearchOption.AllDirectories));
        Assert.Contains("Node.js", (await Assert.ThrowsAsync<JailDependencyException>(() => packages.BundleAsync(Source))).Message);
    }

    [NodeFact]
    public async Task A_damaged_entry_is_made_again_with_the_same_bytes_and_an_old_draft_is_swept()
    {
        registry.Publish("damaged", "1.0.0", "module.exports   =   8");
        var options = registry.Options with { Minify = false };
        Assert.Contains("module2.exports = 8;", (await new JailPackages(options).BundleAsync("() => require('damaged')")).Code);
        var entry = Directory.GetFiles(Path.Join(options.CacheFolder, "jailed-npm-1")).Single(file => File.ReadAllText(file).Contains("npm:damaged"));
        var text = File.ReadAllText(entry);
        File.WriteAllText(entry, text[..40]);
        var draft = Directory.CreateDirectory(Path.Join(options.CacheFolder, "jailed-npm-1", "draft-killed"));
        draft.LastWriteTimeUtc = DateTime.UtcNow.AddDays(-3);

        Assert.Equal("8", await JsonOf(await new JailPackages(options).CompileAsync("() => require('damaged')", null, Patient)));
        Assert.Equal(text, File.ReadAllText(entry));
        Assert.False(Directory.Exists(draft.FullName));
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public async Task The_cache_is_private_and_one_that_others_can_write_to_is_not_used()
    {
        var packages = new JailPackages(new() { AllowAny = true, CacheFolder = _temp.Root, Environment = new Dictionary<string, string> { ["PATH"] = "" } });
        await Assert.ThrowsAsync<JailDependencyException>(() => packages.BundleAsync("() => require('a')"));
        Assert.Equal((UnixFileMode)0b111_000_000, File.GetUnixFileMode(_temp["jailed-npm-1"]));

        File.SetUnixFileMode(_temp["jailed-npm-1"], (UnixFileMode)0b111_111_111);
        var error = await Assert.ThrowsAsync<JailDependencyException>(() => packages.BundleAsync("() => require('a')"));
        Assert.Contains("other users", error.InnerException.Message);
    }

    [NodeFact]
    public async Task The_bundle_command_writes_a_file_that_runs()
    {
        registry.Publish("shipped", "1.2.3", "module.exports = n => n + 1");
        var source = _temp.Write("rule.js", "n => require('shipped')(n)");
        string[] words = [Path.Join(AppContext.BaseDirectory, "jailed.dll"), "bundle", source, "--allow-dependency", "shipped", "--cache", registry.Options.CacheFolder];
        var start = new ProcessStartInfo("dotnet", words) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in registry.Environment) start.Environment[name] = value;
        using var process = Process.Start(start);
        Assert.Contains("Resolving 'shipped'", await process.StandardError.ReadToEndAsync());
        Assert.Contains("shipped@1.2.3", await process.StandardOutput.ReadToEndAsync());

        Assert.Equal((0, "2\n", ""), await Shell.RunAsync("", "run", source, "--bundle", _temp["rule.bundle.json"], "--args", "[1]"));
    }
}
