using System.Text;
using Jailed.Tests.Support;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Modules;

public sealed class BundleFileTests
{
    /// <summary>A file of the first format, which every later release must still read.</summary>
    internal const string Version1 = """
        {
          "format": "jailed-bundle",
          "version": 1,
          "name": "npm:tiny@1.0.0",
          "specifiers": [
            "tiny@1"
          ],
          "packages": [
            {
              "name": "tiny",
              "version": "1.0.0",
              "integrity": "sha512-AAAA"
            }
          ],
          "codeIntegrity": "sha256-cPk8Z8brYsEmsRgRsK20L7vLGlsPlVsMjvt8im+p+nw=",
          "code": "module.exports = { 'tiny@1': () => 42 }"
        }
        """;

    [Fact]
    public async Task The_first_format_loads_runs_and_saves_unchanged()
    {
        var bundle = Load("\uFEFF" + Version1.ReplaceLineEndings("\r\n"));
        Assert.Equal("42", await JsonOf("() => require('tiny@1')", Patient with { Bundle = bundle }));
        using var saved = new MemoryStream();
        bundle.Save(saved);
        Assert.Equal(Version1, Encoding.UTF8.GetString(saved.ToArray()));
    }

    [Theory]
    [InlineData("() => [require('plain@1')(1), require('plain@1/extra'), require('dual').build]", "[2,{'extra':2},'require']")]
    [InlineData("() => [require('modern').default, require('modern').named]", "[4,3]")]
    [InlineData("import next, { unit } from 'plain@1'; import { build } from 'dual'; () => [next(1), unit, build]", "[2,'cm','require']")]
    [InlineData("import four, { named } from 'modern'; () => [four, named]", "[4,3]")]
    [InlineData("import dual from 'dual'; () => dual === require('dual')", "true")]
    public async Task A_file_that_the_first_release_made_serves_require_and_import(string source, string expected)
    {
        var bundle = JailBundle.Load(Repository.PathOf("fixtures", "bundles", "version-1.json"));
        Assert.Equal(expected, await JsonOf(source, Patient with { Bundle = bundle }));
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "version 2")]
    [InlineData("42", "43", "damaged")]
    [InlineData("\"tiny@1\"", "null", "damaged")]
    [InlineData("\"packages\"", "\"parcels\"", "damaged")]
    [InlineData("jailed-bundle", "other", "not a bundle")]
    [InlineData("{", "[", "not a bundle")]
    public void A_changed_file_is_refused(string from, string to, string mention) =>
        Assert.Contains(mention, Assert.Throws<JailDependencyException>(() => Load(Version1.Replace(from, to))).Message);

    [Fact]
    public void A_specifier_must_be_spelled_as_in_the_bundle()
    {
        var error = Assert.Throws<JailDependencyException>(() => JailedFunction.Compile("() => require('tiny')", null, new() { Bundle = Load(Version1) }));
        Assert.Contains("'tiny' is not in the bundle, which has 'tiny@1'", error.Message);
    }

    private static JailBundle Load(string text) => JailBundle.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)));
}
