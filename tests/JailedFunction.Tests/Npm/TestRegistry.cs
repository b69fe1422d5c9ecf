using System.Collections.Concurrent;
using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Jailed.Tests.Permissions;

namespace Jailed.Tests.Npm;

/// <summary>An npm registry on loopback, and an environment in which npm knows no other.</summary>
public sealed class TestRegistry : IDisposable
{
    private readonly ConcurrentDictionary<string, JsonObject> _documents = [];
    private readonly ConcurrentDictionary<string, byte[]> _archives = [];

    public TestRegistry()
    {
        Server = new(Respond);
        var inherited = System.Environment.GetEnvironmentVariables().Keys.Cast<string>();
        Environment = inherited
            .Where(name => name.StartsWith("npm_config_", StringComparison.OrdinalIgnoreCase) || name.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase))
            .ToDictionary(name => name, _ => (string)null);
        Environment["npm_config_userconfig"] = Temp.Write("user.npmrc", $"registry={Server.Url}/\nfetch-retries=0\nignore-scripts=false\npackage-lock=false\n");
        Environment["npm_config_globalconfig"] = Temp.Write("global.npmrc", "");
        Environment["npm_config_cache"] = Temp["npm-cache"];
        foreach (var modules in new[] { NeedsNode.BundlerModules, NeedsNode.EraserModules, NeedsNode.PolyfillModules }) PublishInstalled(modules);
    }

    internal TempFolder Temp { get; } = new();

    internal LoopbackServer Server { get; }

    internal Dictionary<string, string> Environment { get; }

    /// <summary>Tests share the cache, and so install the bundler once.</summary>
    internal JailPackageOptions Options => new() { AllowAny = true, CacheFolder = Temp["cache"], Environment = Environment };

    /// <summary>Publishes a package. <paramref name="manifest"/> has further members of package.json, and may use single quotes.</summary>
    public void Publish(string name, string version, string index, string manifest = "", params (string Path, string Text)[] more)
    {
        var json = JsonNode.Parse($"{{{manifest.Replace('\'', '"')}}}").AsObject();
        (json["name"], json["version"]) = (name, version);
        Add(json, more.Append(("index.js", index)).Append(("package.json", json.ToJsonString())).Select(file => (file.Item1, Encoding.UTF8.GetBytes(file.Item2))));
    }

    /// <summary>Publishes all that npm has put in a node_modules. Of a package's versions, the one at the top is the latest.</summary>
    public void PublishInstalled(string modules)
    {
        if (!Directory.Exists(modules)) return;
        var folders = Directory.GetDirectories(modules)
            .SelectMany(folder => Path.GetFileName(folder).StartsWith('@') ? Directory.GetDirectories(folder) : [folder])
            .Where(folder => File.Exists(Path.Join(folder, "package.json")))
            .ToList();
        foreach (var folder in folders) PublishInstalled(Path.Join(folder, "node_modules"));
        foreach (var folder in folders)
        {
            var files = Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(folder, file).Replace('\\', '/'))
                .Where(file => !file.StartsWith("node_modules/", StringComparison.Ordinal))
                .Select(file => (file, File.ReadAllBytes(Path.Join(folder, file))));
            Add(JsonNode.Parse(File.ReadAllText(Path.Join(folder, "package.json"))).AsObject(), files);
        }
    }

    public async Task<bool> NpmKnowsAsync(string setting)
    {
        if (OperatingSystem.IsWindows()) return false;
        var start = new ProcessStartInfo("npm", ["config", "get", setting, "--no-update-notifier"]) { RedirectStandardOutput = true, WorkingDirectory = Temp.Root };
        foreach (var (name, value) in Environment) start.Environment[name] = value;
        using var npm = Process.Start(start);
        return (await npm.StandardOutput.ReadToEndAsync()).Trim() != "undefined";
    }

    public void Dispose()
    {
        Server.Dispose();
        Temp.Dispose();
    }

    private void Add(JsonObject manifest, IEnumerable<(string Path, byte[] Content)> files)
    {
        using var archive = new MemoryStream();
        using (var tar = new TarWriter(new GZipStream(archive, CompressionLevel.NoCompression), TarEntryFormat.Ustar))
        {
            foreach (var (path, content) in files)
            {
                tar.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, "package/" + path) { DataStream = new MemoryStream(content), Mode = (UnixFileMode)0b111_101_101 });
            }
        }

        var (name, version) = ($"{manifest["name"]}", $"{manifest["version"]}");
        var address = $"/{name}/-/{name.Split('/')[^1]}-{version}.tgz";
        var bytes = _archives[address] = archive.ToArray();
        manifest["dist"] = new JsonObject { ["tarball"] = Server.Url + address, ["integrity"] = "sha512-" + Convert.ToBase64String(SHA512.HashData(bytes)) };
        var document = _documents.GetOrAdd("/" + name, _ => new() { ["name"] = name, ["versions"] = new JsonObject() });
        document["versions"][version] = manifest;
        document["dist-tags"] = new JsonObject { ["latest"] = version };
    }

    private CannedResponse Respond(SeenRequest request) => Uri.UnescapeDataString(request.Path) switch
    {
        "/stalls" => null,
        "/breaks" => CannedResponse.Text("{}", 500),
        var path when _archives.TryGetValue(path, out var archive) => new(200, archive),
        var path when _documents.TryGetValue(path, out var document) => new(200, Encoding.UTF8.GetBytes(document.ToJsonString()), "Content-Type: application/json"),
        _ => CannedResponse.Text("{}", 404),
    };
}

[CollectionDefinition(nameof(TestRegistry))]
public sealed class TestRegistryUsers : ICollectionFixture<TestRegistry>;
