using Jailed.Npm;
using Jailed.Tests.Cli;
using Jailed.Tests.Permissions;

namespace Jailed.Tests.Npm;

[Collection(nameof(TestRegistry))]
public sealed class CacheSizeTests(TestRegistry registry) : IDisposable
{
    private static readonly string Filler = new('x', 10_000);
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [NodeTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_least_recently_used_bundle_goes_first(bool isHeldInMemory)
    {
        foreach (var name in new[] { "first", "second", "third" }) registry.Publish(name, "1.0.0", $"module.exports = '{Filler}'");
        var options = registry.Options with { CacheFolder = _temp.Root, MaxCacheSize = 25_000 };
        var packages = new JailPackages(options);
        var first = await packages.BundleAsync("() => require('first')");
        await packages.BundleAsync("() => require('second')");
        await (isHeldInMemory ? packages : new(options)).BundleAsync("() => require('first')");
        await packages.BundleAsync("() => require('third')");
        Assert.Equal([first.Name, "npm:third@1.0.0"], Entries().Select(entry => JailBundle.Load(entry).Name).Order());
    }

    [Fact]
    public void A_bundle_over_the_cap_is_not_kept_and_pushes_out_no_other()
    {
        var cache = new PackageCache(_temp.Root, maxSize: 5_000);
        cache.Store("small", new([], [], "small", ""));
        cache.Store("large", new([], [], "large", Filler));
        Assert.Equal(["small.json"], Entries().Select(Path.GetFileName));
    }

    [Fact]
    public void Caches_that_share_a_folder_evict_beside_each_other()
    {
        Parallel.For(0, 4, user =>
        {
            var cache = new PackageCache(_temp.Root, maxSize: 25_000);
            for (var turn = 0; turn < 100; turn++)
            {
                var key = $"{(user + turn) % 7}";
                if (cache.Find(key) is { } found) Assert.Equal(key, found.Name);
                else cache.Store(key, new([], [], key, Filler));
                cache.MarkUsed(key);
            }
        });
        Assert.InRange(Entries().Length, 0, 2);
    }

    [Fact]
    public async Task A_size_that_makes_no_sense_is_misuse()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new JailPackages(new() { MaxCacheSize = -1 }));
        var (code, _, errors) = await Shell.RunAsync("() => 1", "run", "-", "--allow-any-dependency", "--cache-size", "1GB");
        Assert.Equal(2, code);
        Assert.Contains("--cache-size takes a whole number", errors);
    }

    private string[] Entries() => Directory.GetFiles(_temp["jailed-npm-1"], "*.json");
}
