using Jailed.Execution;
using Jailed.Tests.Support;

namespace Jailed.Tests.Rewriter;

public sealed class SnapshotTests
{
    private static readonly string Folder = Repository.PathOf("fixtures", "rewrites");

    public static TheoryData<string> Fixtures => [.. Directory.GetFiles(Folder, "*.js").Select(Path.GetFileNameWithoutExtension)];

    [Theory]
    [MemberData(nameof(Fixtures))]
    public Task Rewrites_as_recorded(string name) =>
        Verify($"// counting steps\n{Rewrite(name, true)}\n\n// not counting\n{Rewrite(name, false)}").UseDirectory(Folder).UseFileName(name);

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void Another_parser_reads_the_output_as_one_function(string name)
    {
        foreach (var countSteps in new[] { true, false })
        {
            var script = new Esprima.JavaScriptParser(new() { Tolerant = false }).ParseScript(Rewrite(name, countSteps), strict: true);
            Assert.IsType<Esprima.Ast.FunctionExpression>(Assert.IsAssignableFrom<Esprima.Ast.ExpressionStatement>(Assert.Single(script.Body)).Expression);
        }
    }

    /// <summary>A name such as <c>sum.body</c> gives the form.</summary>
    private static string Rewrite(string name, bool countSteps)
    {
        var form = name.Split('.') is [_, var suffix] ? Enum.Parse<JailSourceForm>(suffix, ignoreCase: true) : JailSourceForm.Function;
        var source = File.ReadAllText(Path.Combine(Folder, name + ".js"));
        return new CheckedSource(source, ["load"], new() { Form = form }).Analysis.Rewrite(countSteps).Text;
    }
}
