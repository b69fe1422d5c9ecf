using System.Text.Json;
using Jailed.Tests.Permissions;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Npm;

[Collection(nameof(TestRegistry))]
public sealed class InstallTests(TestRegistry registry)
{
    [NodeFact]
    public async Task CommonJS_and_ES_modules_load_with_versions_subpaths_and_dependencies()
    {
        registry.Publish("leaf", "1.0.0", "module.exports = 'one'", "", ("extra.js", "module.exports = 'extra'"));
        registry.Publish("leaf", "2.0.0", "module.exports = 'two'");
        registry.Publish("@scope/esm", "1.0.0", "import leaf from 'leaf'; export const later = () => import('./later.js'); export default leaf",
            "'type': 'module', 'exports': { 'import': './index.js' }, 'dependencies': { 'leaf': '^1' }", ("later.js", "export const n = 3"));
        registry.Publish("unused", "1.0.0", "throw new Error('loaded')");
        const string Source = """
            import leaf, { later } from '@scope/esm';
            async () => [leaf, (await later()).n, require('leaf@2'), require('leaf@1'), require('leaf@1/extra'), 1 || require('unused')]
            """;
        var packages = new JailPackages(registry.Options with { AllowAny = false, Allowed = ["leaf", "@scope/esm", "unused"] });
        Assert.Equal("['one',3,'two','one','extra',1]", await JsonOf(await packages.CompileAsync(Source, null, Patient)));

        var bundle = await packages.BundleAsync(Source);
        Assert.Equal(["@scope/esm@1.0.0", "leaf@1.0.0", "leaf@2.0.0", "unused@1.0.0"], bundle.Packages.Select(package => $"{package.Name}@{package.Version}"));
        Assert.All(bundle.Packages, package => Assert.StartsWith("sha512-", package.Integrity));
    }

    [NodeFact]
    public async Task The_hosts_range_narrows_the_functions()
    {
        foreach (var version in new[] { "1.0.0", "1.5.0", "2.0.0" }) registry.Publish("ranged", version, $"module.exports = '{version}'");
        var packages = new JailPackages(registry.Options with { Allowed = ["ranged@^1"] });
        foreach (var (specifier, version) in new[] { ("ranged", "1.5.0"), ("ranged@>=1", "1.5.0"), ("ranged@<1.2", "1.0.0") })
        {
            Assert.Equal($"'{version}'", await JsonOf(await packages.CompileAsync($"() => require('{specifier}')", null, Patient)));
        }
    }

    [NodeFact]
    public async Task Install_scripts_do_not_run()
    {
        var marker = registry.Temp["script-ran"];
        registry.Publish("scripted", "1.0.0", "module.exports = 1", "'scripts': { 'preinstall': 'node s.js', 'install': 'node s.js', 'postinstall': 'node s.js', 'prepare': 'node s.js' }",
            ("s.js", $"require('fs').writeFileSync({JsonSerializer.Serialize(marker)}, '')"));
        Assert.Equal("1", await JsonOf(await CompileAsync("() => require('scripted')")));
        Assert.False(File.Exists(marker));
    }

    [NodeFact]
    public async Task A_package_is_confined_like_the_function()
    {
        registry.Publish("curious", "1.0.0", """
            const attempt = load => { try { return load() } catch (e) { return e.code } };
            exports.probes = [typeof process, typeof window, attempt(() => require('net')), attempt(() => require('own')), require('os').EOL];
            exports.read = path => require('fs').readFileSync(path);
            exports.addon = () => require('./build/x.node');
            exports.fail = function failing() { throw new Error('x') };
            """, "'browser': { 'os': false }");
        var options = Patient with { Bundle = await new JailPackages(registry.Options).BundleAsync("() => require('curious')"), Modules = new Dictionary<string, string> { ["own"] = "" } };
        Assert.Equal("['object','undefined','MODULE_NOT_FOUND','MODULE_NOT_FOUND',null]", await JsonOf("() => require('curious').probes", options));
        await Fails<JailPermissionException>("p => require('curious').read(p)", options, registry.Temp["user.npmrc"]);
        await Fails<JailPermissionException>("() => require('curious').addon()", options);
        Assert.Matches(@"failing.*npm:curious@1\.0\.0", (await Fails<JailScriptException>("() => require('curious').fail()", options)).ScriptStack);
    }

    [NodeTheory]
    [InlineData("up", "module.exports = require('../../../../../outside.json')", "")]
    [InlineData("glob", "module.exports = n => require('../../../../../outside' + n + '.json')", "")]
    [InlineData("main", "", "'main': '../../../../../outside.json'")]
    [InlineData("browser", "module.exports = require('x')", "'browser': { 'x': '../../../../../outside.json' }")]
    [InlineData("parent", "module.exports = require('above')", "")]
    public async Task A_bundle_takes_in_no_file_from_outside(string name, string index, string manifest)
    {
        registry.Temp.Write("outside.json", "\"TOP SECRET\"");
        registry.Temp.Write("node_modules/above/index.js", "module.exports = 'TOP SECRET'");
        registry.Publish("reach-" + name, "1.0.0", index, manifest);
        string text;
        try
        {
            text = (await new JailPackages(registry.Options).BundleAsync($"() => require('reach-{name}')")).Code;
            Assert.True(name is "browser" or "parent", "Only an import by name may be left to fail when it is used.");
        }
        catch (JailDependencyException e)
        {
            Assert.Matches("outside the installed packages|no such module", text = e.Message);
        }

        Assert.DoesNotContain("TOP SECRET", text);
    }

    [NodeTheory]
    [InlineData("alias", "npm:aliased@1")]
    [InlineData("url", "{server}/elsewhere-url.tgz")]
    [InlineData("git", "git+{server}/elsewhere-git.git")]
    [InlineData("path", "file:../elsewhere")]
    public async Task Other_sources_are_refused_as_transitive_dependencies(string name, string source)
    {
        registry.Publish("aliased", "1.0.0", "");
        registry.Publish("inner-" + name, "1.0.0", "", $"'dependencies': {{ 'x': '{source.Replace("{server}", registry.Server.Url)}' }}");
        registry.Publish("outer-" + name, "1.0.0", "", $"'dependencies': {{ 'inner-{name}': '1' }}");
        var error = await Assert.ThrowsAsync<JailDependencyException>(() => CompileAsync($"() => require('outer-{name}')"));
        Assert.DoesNotContain(registry.Server.Requests, request => request.Path.Contains($"{name}-1.0.0.tgz"));

        // An older npm tries a URL or a path, and fails on it, before the tree can be checked.
        if (name is "url" or "path" && !await registry.NpmKnowsAsync("allow-remote")) return;
        Assert.Contains("is not allowed", error.Message);
        Assert.DoesNotContain(registry.Server.Requests, request => request.Path.Contains("elsewhere-" + name));
    }

    [NodeTheory]
    [InlineData("absent", "'absent' was not found")]
    [InlineData("present@9", "'present@9' was not found")]
    [InlineData("present/nothing", "'present/nothing' was not found")]
    [InlineData("orphan", "A dependency of 'orphan' was not found")]
    [InlineData("breaks", "Could not install 'breaks'")]
    [InlineData("garbled", "Could not bundle 'garbled'")]
    public async Task Each_failure_has_its_own_message(string specifier, string start)
    {
        registry.Publish("present", "1.0.0", "");
        registry.Publish("orphan", "1.0.0", "", "'dependencies': { 'absent': '1' }");
        registry.Publish("garbled", "1.0.0", "let = = 1");
        var error = await Assert.ThrowsAsync<JailDependencyException>(() => CompileAsync($"() => require('{specifier}')"));
        Assert.StartsWith(start, error.Message);
        Assert.DoesNotContain(registry.Server.Host, error.Message);
    }

    [NodeFact]
    public async Task An_install_ends_on_cancellation_and_at_its_deadline_and_leaves_nothing()
    {
        using var temp = new TempFolder();
        using var cancellation = new CancellationTokenSource();
        var options = registry.Options with { CacheFolder = temp.Root };
        var install = new JailPackages(options).BundleAsync("() => require('stalls')", cancellationToken: cancellation.Token);
        await Task.WhenAny(registry.Server.Stalled, install);
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => install);

        var hurried = new JailPackages(options with { InstallTimeout = TimeSpan.FromMilliseconds(200) });
        Assert.Contains("InstallTimeout", (await Assert.ThrowsAsync<JailDependencyException>(() => hurried.BundleAsync("() => require('stalls')"))).Message);
        Assert.Empty(Directory.GetFiles(temp.Root, "*", SearchOption.AllDirectories));
    }

    private Task<JailedFunction> CompileAsync(string source) => new JailPackages(registry.Options).CompileAsync(source, null, Patient);
}
