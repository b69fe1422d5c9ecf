using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Npm;

/// <summary>Which copy of a package, and which of its files, a specifier leads to.</summary>
[Collection(nameof(TestRegistry))]
public sealed class ResolutionTests(TestRegistry registry)
{
    [NodeTheory]
    [InlineData("days@^1.1", "days", "1.5.0", "1.5.0")]
    [InlineData("days", "days@1.1.0", "1.1.0", "1.1.0")]
    [InlineData("days@3.0.0-beta", "days", "3.0.0-beta", "3.0.0-beta")]
    [InlineData("days@^1", "days@1.1.0", "1.1.0", "1.1.0")]
    [InlineData("days@latest", "days@>=1", "2.0.0", "2.0.0")]
    [InlineData("days@1", "days@2", "1.5.0", "2.0.0")]
    [InlineData("days@latest", "days@1", "2.0.0", "1.5.0")]
    [InlineData("days@>=1.2 <2", "days@<1.4", "1.5.0", "1.1.0")]
    public async Task A_package_is_one_copy_unless_no_version_fits_all(string main, string other, string mainVersion, string otherVersion)
    {
        PublishDays();
        var source = $"import days from '{main}'; import version from '{other}/french'; () => [days.version, version, days.french]";
        var bundle = await new JailPackages(registry.Options).BundleAsync(source);
        var isShared = mainVersion == otherVersion;
        var expected = $"['{mainVersion}','{otherVersion}',{(isShared ? "true" : "null")}]";
        Assert.Equal(expected, await JsonOf(source, Patient with { Bundle = bundle }));
        Assert.Equal(isShared ? 1 : 2, bundle.Packages.Count);
    }

    [NodeFact]
    public async Task Without_a_version_the_newest_copy_is_meant_also_under_the_hosts_range()
    {
        PublishDays();
        var packages = new JailPackages(registry.Options with { Allowed = ["days@1"] });
        const string Source = "() => [require('days@1.1.0').version, require('days@~1.5') === require('days')]";
        Assert.Equal("['1.1.0',true]", await JsonOf(await packages.CompileAsync(Source, null, Patient)));
    }

    [NodeFact]
    public async Task Import_takes_the_import_export_and_shares_it_with_a_package_that_imports_it()
    {
        PublishDual();
        registry.Publish("plugin", "1.0.0", "import { seen } from 'dual'; seen.push('plugin')",
            "'type': 'module', 'exports': './index.js', 'peerDependencies': { 'dual': '1' }");
        const string Source = "import build, { seen } from 'dual'; import 'plugin'; () => [build, seen, require('dual')]";
        var bundle = await new JailPackages(registry.Options).BundleAsync(Source);
        await using var pool = new JailWorkerPool(new() { Size = 1 });
        foreach (var workers in new[] { null, pool })
        {
            Assert.Equal("['import',['plugin'],'require']", await JsonOf(Source, Patient with { Bundle = bundle, Workers = workers }));
        }
    }

    [NodeFact]
    public async Task A_bundle_made_for_one_kind_serves_the_other_and_is_cached_apart()
    {
        PublishDual();
        const string Importing = "import build from 'dual'; () => build";
        const string Requiring = "() => require('dual')";
        var packages = new JailPackages(registry.Options);
        var forRequire = Patient with { Bundle = await packages.BundleAsync(Requiring) };
        var forImport = Patient with { Bundle = await packages.BundleAsync(Importing) };
        Assert.Equal(["dual"], forImport.Bundle.Specifiers);
        Assert.Equal("'import'", await JsonOf(Importing, forImport));
        Assert.Equal("'require'", await JsonOf(Requiring, forImport));
        Assert.Equal("'require'", await JsonOf(Importing, forRequire));
    }

    [NodeTheory]
    [InlineData("by-field", "'main': 'index.js', 'module': 'other.mjs'")]
    [InlineData("by-default", "'exports': { 'default': './index.js' }")]
    [InlineData("by-require", "'exports': { 'require': './index.js' }")]
    [InlineData("by-wrapper", "'exports': { 'import': './wrapper.mjs', 'require': './index.js' }")]
    public async Task A_package_with_one_build_is_one_instance_for_import_and_require(string name, string manifest)
    {
        registry.Publish(name, "1.0.0", "module.exports = {}", manifest,
            ("other.mjs", "export default 1"), ("wrapper.mjs", "export { default } from './index.js'"));
        Assert.Equal("true", await RunAsync($"import it from '{name}'; () => it === require('{name}')"));
    }

    [NodeFact]
    public async Task A_name_that_ends_in_node_is_an_addon_only_if_its_file_is()
    {
        const string Index = "module.exports = [require('./tree.node'), require('./leaf.node'), require('trees/tree.node')]";
        registry.Publish("trees", "1.0.0", Index, "",
            ("tree.node.js", "module.exports = 1"), ("leaf.node/index.js", "module.exports = 2"),
            ("real.node", "binary"), ("real.node.js", ""), ("native.js", "require('./real.node')"));
        registry.Publish("@scope/list.node", "1.0.0", "module.exports = 3");
        const string Source = "import tree from 'trees/tree.node'; () => [require('trees'), tree, require('@scope/list.node')]";
        Assert.Equal("[[1,2,1],1,3]", await RunAsync(Source));
        await Assert.ThrowsAsync<JailPermissionException>(() => RunAsync("() => require('trees/real.node')"));
        await Assert.ThrowsAsync<JailPermissionException>(() => RunAsync("() => require('trees/native')"));
        var error = await Assert.ThrowsAsync<JailDependencyException>(() => RunAsync("() => require('trees/none.node')"));
        Assert.Contains("was not found", error.Message);
    }

    private void PublishDays()
    {
        foreach (var version in new[] { "1.1.0", "1.5.0", "3.0.0-beta", "2.0.0" })
        {
            registry.Publish("days", version, $"exports.version = '{version}'", "",
                ("french.js", "const days = require('days'); days.french = true; module.exports = days.version"));
        }
    }

    private void PublishDual() => registry.Publish("dual", "1.0.0", "module.exports = 'require'",
        "'exports': { 'import': './index.mjs', 'require': './index.js' }",
        ("index.mjs", "export const seen = []; export default 'import'"));

    private async Task<string> RunAsync(string source) =>
        await JsonOf(await new JailPackages(registry.Options).CompileAsync(source, null, Patient));
}
