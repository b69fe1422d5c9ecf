using Jailed.Tests.Permissions;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Npm;

[Collection(nameof(TestRegistry))]
public sealed class NpmSettingsTests(TestRegistry registry)
{
    private const string Unhelpful = "save=false package-lock-only=true location=global global=true legacy-peer-deps=true usage=true "
        + "dry-run=true shrinkwrap=false engine-strict=true os=aix cpu=s390x libc=other omit=peer optional=true tag=old force=true "
        + "strict-peer-deps=true strict-allow-scripts=true prefer-dedupe=true";

    [NodeTheory]
    [InlineData(false, "install-strategy=nested legacy-bundling=true allow-scripts=other")]
    [InlineData(false, "install-strategy=linked omit=optional")]
    [InlineData(true, "global-style=true workspace=other allow-scripts=other")]
    public async Task The_users_settings_change_neither_the_packages_nor_the_bundler(bool asVariables, string more)
    {
        Publish();
        using var temp = new TempFolder();
        var settings = $"{Unhelpful} {more}".Split(' ');

        // Should the global location take effect, it is the test's own folder.
        var environment = new Dictionary<string, string>(registry.Environment) { ["npm_config_prefix"] = temp["global"] };
        if (asVariables)
        {
            foreach (var pair in settings.Select(setting => setting.Split('=')))
            {
                environment[$"NPM_config_{pair[0].Replace('-', '_').ToUpperInvariant()}"] = pair[1];
            }
        }
        else
        {
            var usual = File.ReadAllText(environment["npm_config_userconfig"]);
            environment["npm_config_userconfig"] = temp.Write("user.npmrc", usual + string.Join('\n', settings));
        }

        // A cache of its own, so that the bundler is installed under these settings too.
        var packages = new JailPackages(registry.Options with { CacheFolder = temp["cache"], Environment = environment });
        const string Source = "() => [require('left').shared === require('right'), require('left').peer, require('left').extra]";
        Assert.Equal("[true,'peer','MODULE_NOT_FOUND']", await JsonOf(await packages.CompileAsync(Source, null, Patient)));
    }

    private void Publish()
    {
        registry.Publish("shared", "1.0.0", "module.exports = {}");
        registry.Publish("peer", "1.0.0", "module.exports = 'peer'");
        registry.Publish("extra", "1.0.0", "module.exports = 'extra'");
        registry.Publish("right", "1.0.0", "module.exports = require('shared')",
            "'dependencies': { 'shared': '1' }, 'engines': { 'node': '<1' }, 'scripts': { 'install': 'exit 1' }, 'hasInstallScript': true");
        const string Left = """
            exports.shared = require('shared');
            exports.peer = require('peer');
            try { exports.extra = require('extra') } catch (e) { exports.extra = e.code }
            """;
        registry.Publish("left", "1.0.0", Left,
            "'dependencies': { 'shared': '1' }, 'peerDependencies': { 'peer': '1' }, 'optionalDependencies': { 'extra': '1' }");
    }
}
