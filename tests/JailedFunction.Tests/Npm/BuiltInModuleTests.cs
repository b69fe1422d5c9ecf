using System.Text.RegularExpressions;
using Jailed.Tests.Permissions;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Npm;

/// <summary>What a package gets of Node's modules, and how it is named when it fails.</summary>
[Collection(nameof(TestRegistry))]
public sealed class BuiltInModuleTests(TestRegistry registry)
{
    [NodeFact]
    public async Task The_cores_module_beats_an_installed_one_and_the_host_decides()
    {
        registry.Publish("timers", "1.0.0", "module.exports = 'installed'");
        registry.Publish("asks", "1.0.0", "module.exports = [require('timers'), require('node:timers'), require('timers/')]",
            "'dependencies': { 'timers': '1' }");
        const string Source = "() => require('asks').map(found => found === require('node:timers') || found)";
        var options = await OptionsFor(Source);
        Assert.Equal("[true,true,'installed']", await JsonOf(Source, options));

        var modules = new Dictionary<string, string> { ["timers"] = "module.exports = 'the host'" };
        Assert.Equal("[true,true,'installed']", await JsonOf(Source, options with { Modules = modules }));
        var error = await Fails<JailScriptException>("() => require('asks')", options with { BuiltIns = JailBuiltIns.Default.Without("node:timers") });
        Assert.Contains("'timers'. The package 'asks@1.0.0' needs it, but the host has not permitted it.", error.Message);
    }

    [NodeFact]
    public async Task A_browser_build_keeps_its_stand_in_and_gets_what_it_can_do_without_if_that_is_permitted()
    {
        registry.Publish("choosy", "1.0.0", "module.exports = [typeof require('events'), require('path'), require('fs'), require('stream')]",
            "'browser': { 'events': false, 'path': './own.js', 'fs': false, 'stream': false }", ("own.js", "module.exports = 'own'"));
        const string Source = "() => require('choosy')";
        var options = await OptionsFor(Source);
        Assert.Equal("['function','own',{},{}]", await JsonOf(Source, options));
        Assert.Equal("['object','own',{},{}]", await JsonOf(Source, options with { BuiltIns = JailBuiltIns.Default.Without("node:events") }));
    }

    [NodeFact]
    public async Task Polyfills_build_on_the_cores_modules_and_are_listed()
    {
        registry.Publish("flows", "1.0.0", """
            import Stream, { Readable, Transform } from 'node:stream';
            import { pipeline } from 'stream/promises';
            import { StringDecoder } from 'string_decoder';
            import { EventEmitter } from 'events';
            import { performance as clock } from 'perf_hooks';
            import os from 'os';
            export async function run() {
              const decoder = new StringDecoder();
              const decode = new Transform({ transform: (bytes, _, done) => done(null, decoder.write(bytes)) });
              let text = '';
              await pipeline(Readable.from([Buffer.of(0xc3), Buffer.of(0xa9)]), decode, async parts => { for await (const part of parts) text += part });
              return [text, new Stream() instanceof EventEmitter, os.EOL.length, clock === performance];
            }
            export const who = () => os.userInfo();
            """, "'type': 'module'");
        const string Source = "() => require('flows').run()";
        var options = await OptionsFor(Source);
        Assert.Equal("['é',true,1,true]", await JsonOf(Source, options));
        Assert.Equal(
            ["abort-controller", "flows", "os-browserify", "readable-stream", "safe-buffer", "string_decoder"],
            options.Bundle.Packages.Select(package => package.Name));
        var error = await Fails<JailScriptException>("() => require('flows').who()", options);
        Assert.Contains("The package 'flows@1.0.0' needs 'os.userInfo'", error.Message);
    }

    [NodeFact]
    public async Task Polyfills_are_installed_only_when_needed_and_the_bundle_is_the_same_in_any_folder()
    {
        registry.Publish("modest", "1.0.0", "module.exports = require('path').sep");
        registry.Publish("terminal", "1.0.0", "module.exports = require('tty').isatty(1)");
        using var temp = new TempFolder();
        var packages = new JailPackages(registry.Options with { CacheFolder = temp.Root });
        await packages.BundleAsync("() => require('modest')");
        Assert.Empty(Directory.GetDirectories(temp.Root, "polyfills-*", SearchOption.AllDirectories));

        const string Source = "() => require('terminal')";
        Assert.Equal((await OptionsFor(Source)).Bundle.Code, (await packages.BundleAsync(Source)).Code);
    }

    [NodeFact]
    public async Task A_stream_of_the_core_is_a_Stream_to_a_package()
    {
        registry.Publish("sorts", "1.0.0", """
            const Stream = require('stream');
            const values = [require('zlib').createGzip(), new Stream.Writable(), new (require('events'))(), null];
            module.exports = [values.map(value => value instanceof Stream), values[1] instanceof Stream.Readable];
            """);
        const string Source = "() => require('sorts')";
        Assert.Equal("[[true,true,false,false],false]", await JsonOf(Source, await OptionsFor(Source)));
    }

    [NodeFact]
    public async Task An_import_of_an_absent_module_fails_only_where_it_is_used()
    {
        registry.Publish("eager", "1.0.0", "import { isIP } from 'node:net'; export const check = text => text && isIP(text)", "'type': 'module'");
        const string Source = "text => require('eager').check(text)";
        var options = await OptionsFor(Source);
        Assert.Equal("''", await JsonOf(Source, options, ""));
        Assert.Contains("The package 'eager@1.0.0' needs 'net.isIP'", (await Fails<JailScriptException>(Source, options, "a")).Message);
    }

    [NodeTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Each_frame_and_each_lack_names_its_own_package(bool minify)
    {
        registry.Publish("@deep/inner", "2.0.0", "exports.fail = () => document.title; exports.socket = () => require('node:net')");
        registry.Publish("outer", "1.0.0", """
            exports.text = `
            // node_modules/@deep/inner/index.js
            `;
            exports.fail = () => { require('@deep/inner').fail() };
            exports.socket = () => require('@deep/inner').socket();
            """, "'dependencies': { '@deep/inner': '2' }");
        var options = Patient with { Bundle = await new JailPackages(registry.Options with { Minify = minify }).BundleAsync("() => require('outer')") };
        Assert.Equal(@"'\n// node_modules/@deep/inner/index.js\n'", await JsonOf("() => require('outer').text", options));

        var error = await Fails<JailScriptException>("() => { require('outer').fail() }", options);
        Assert.Contains("The package '@deep/inner@2.0.0' needs a DOM", error.Message);
        Assert.Equal(["@deep/inner@2.0.0", "outer@1.0.0"], Regex.Matches(error.ScriptStack, "npm:([^:]+):").Select(frame => frame.Groups[1].Value).Distinct());
        error = await Fails<JailScriptException>("() => require('outer').socket()", options);
        Assert.Contains("The package '@deep/inner@2.0.0' needs it, but it is built into Node", error.Message);
    }

    [NodeFact]
    public async Task Code_that_is_refused_is_blamed_on_its_package()
    {
        registry.Publish("sloppy", "1.0.0", "with (Math) module.exports = PI");
        registry.Publish("strict", "1.0.0", "module.exports = require('sloppy')", "'dependencies': { 'sloppy': '1' }");
        var error = await Assert.ThrowsAsync<JailDependencyException>(() => new JailPackages(registry.Options).CompileAsync("() => require('strict')"));
        Assert.Contains("The package 'sloppy@1.0.0' cannot run here", error.Message);
    }

    private async Task<JailOptions> OptionsFor(string source) => Patient with { Bundle = await new JailPackages(registry.Options).BundleAsync(source) };
}
