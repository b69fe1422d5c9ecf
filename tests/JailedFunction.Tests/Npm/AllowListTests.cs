using Jailed.Npm;
using Jailed.Tests.Permissions;

namespace Jailed.Tests.Npm;

public sealed class AllowListTests
{
    [Theory]
    [InlineData("lodash", "lodash", "", "")]
    [InlineData("lodash@4.18.1/fp/chunk.js", "lodash", "4.18.1", "/fp/chunk.js")]
    [InlineData("@scope/a.b@>=1 <3 || ^4/x", "@scope/a.b", ">=1 <3 || ^4", "/x")]
    [InlineData("@scope/a/b", "@scope/a", "", "/b")]
    [InlineData("a@next", "a", "next", "")]
    public void A_specifier_is_taken_apart(string specifier, string name, string version, string subpath) =>
        Assert.Equal(new(specifier, name, version, subpath), PackageRequest.Parse(specifier));

    [Theory]
    [InlineData("")]
    [InlineData("./a")]
    [InlineData("/a")]
    [InlineData("--registry=x")]
    [InlineData("@scope")]
    [InlineData("a\n")]
    [InlineData("a@")]
    [InlineData("a@npm:b")]
    [InlineData("a@file:b")]
    [InlineData("a@..")]
    [InlineData("a@ .")]
    [InlineData("a@b.tgz")]
    [InlineData("a@1.0.0-b.TAR.gz ")]
    [InlineData("a@git+ssh://git.test/b")]
    [InlineData("a@https://files.test/b")]
    [InlineData("a/../b")]
    [InlineData("a/b/./c")]
    [InlineData("a/node_modules/b")]
    [InlineData("a/%2e%2e/b")]
    [InlineData("a\\..\\b")]
    public void Other_sources_and_ways_out_are_refused(string specifier) =>
        Assert.Contains("not allowed", Assert.Throws<JailDependencyException>(() => PackageRequest.Parse(specifier)).Message);

    [Theory]
    [InlineData("a", "a@next", "next")]
    [InlineData("a@^1.2", "a", "^1.2")]
    [InlineData("a@^1.2", "a@1.3.0", "1.3.0")]
    [InlineData("a@1 a@3", "a/x", "1 || 3")]
    [InlineData("a@^1.2", "a@2.0.0", null)]
    [InlineData("a@^1.2", "a@^2", null)]
    [InlineData("a@^1.2", "a@latest", null)]
    [InlineData("a@^1.2", "a@1.3.0-beta", null)]
    [InlineData("a@^1.2", "a@99999999999999999999", null)]
    [InlineData("a", "A", null)]
    [InlineData("a", "ab", null)]
    [InlineData("a", "@a/a", null)]
    public void A_request_is_narrowed_to_the_list(string allowed, string specifier, string? version)
    {
        string Admit() => new AllowList(allowed.Split(' '), allowsAny: false).Admit(PackageRequest.Parse(specifier)).Version;
        if (version is null) Assert.Contains("not allowed", Assert.Throws<JailDependencyException>(Admit).Message);
        else Assert.Equal(version, Admit());
    }

    [Theory]
    [InlineData("a/b")]
    [InlineData("a@latest")]
    [InlineData("*")]
    [InlineData(null)]
    public void A_malformed_list_is_misuse(string? entry) => Assert.Throws<ArgumentException>(() => new JailPackages(new() { Allowed = [entry] }));

    [Theory]
    [InlineData("() => [require('a'),\n require('b')]", "'b' is not allowed", 2)]
    [InlineData("() => [require('a'),\n require('dgram')]", "built into Node", 2)]
    [InlineData("() => require('a')", "Node.js is not on the PATH", null)]
    public async Task A_refusal_comes_before_any_install(string source, string mention, int? line)
    {
        using var temp = new TempFolder();
        var packages = new JailPackages(new() { Allowed = ["a"], CacheFolder = temp.Root, Environment = new Dictionary<string, string> { ["PATH"] = "" } });
        var error = await Assert.ThrowsAsync<JailDependencyException>(() => packages.CompileAsync(source));
        Assert.Contains(mention, error.Message);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData("'dependencies': { 'b': 'github:x/y' }")]
    [InlineData("'optionalDependencies': { 'b': 'x/y' }")]
    [InlineData("'peerDependencies': { 'b': '../b' }")]
    [InlineData("'hasShrinkwrap': true")]
    [InlineData("'link': true")]
    public void The_resolved_tree_is_checked_whatever_npm_let_through(string member)
    {
        var json = $"{{ 'packages': {{ 'node_modules/a': {{ 'version': '1.0.0', 'integrity': 'x', {member} }} }} }}".Replace('\'', '"');
        Assert.Contains("'a' is not allowed", Assert.Throws<JailDependencyException>(() => new LockFile(json)).Message);
    }
}
