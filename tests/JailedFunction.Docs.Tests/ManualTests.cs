using System.Reflection;
using System.Text.RegularExpressions;
using Jailed.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Jailed.Docs.Tests;

/// <summary>Keeps the README and the manual true: their code runs, their links lead somewhere, and the reference is whole.</summary>
public sealed partial class ManualTests
{
    private static readonly string[] Usings = ["Jailed", "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Threading", "System.Threading.Tasks"];

    private static readonly MetadataReference[] References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    public static TheoryData<string> Pages => [.. PageNames];

    public static IEnumerable<object[]> Samples => PageNames.SelectMany(page => Enumerable.Range(0, CodeBlock().Count(Repository.Read(page))).Select(index => new object[] { page, index }));

    private static IEnumerable<string> PageNames => Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(file => "docs/" + Path.GetFileName(file)).Append("README.md");

    /// <summary>A comment after a <c>Console.WriteLine</c> is what that line prints.</summary>
    [Theory]
    [MemberData(nameof(Samples))]
    public async Task Code_compiles_and_runs(string page, int index)
    {
        var block = CodeBlock().Matches(Repository.Read(page))[index].Groups;
        SyntaxTree[] trees = [CSharpSyntaxTree.ParseText(block["code"].Value), CSharpSyntaxTree.ParseText(string.Concat(Usings.Select(name => $"global using {name};")))];
        using var image = new MemoryStream();
        var result = CSharpCompilation.Create($"Sample{Guid.NewGuid():N}", trees, References, new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable)).Emit(image);
        Assert.Empty(result.Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning).Select(diagnostic => diagnostic.ToString()));
        if (block["offline"].Success) return;

        using var output = new StringWriter();
        Console.SetOut(output);
        await Task.Run(() => Assembly.Load(image.ToArray()).EntryPoint.Invoke(null, [Array.Empty<string>()]));
        Assert.All(Printed().Matches(block["code"].Value), line => Assert.Contains(line.Groups[1].Value, output.ToString()));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_somewhere(string page) => Assert.All(Link().Matches(Repository.Read(page)), link =>
    {
        var target = link.Groups["file"].Length == 0 ? Repository.PathOf(page) : Path.Combine(Path.GetDirectoryName(Repository.PathOf(page)), link.Groups["file"].Value);
        Assert.True(Path.Exists(target), $"{link} has no target.");
        if (!link.Groups["heading"].Success) return;
        var headings = File.ReadLines(target).Where(line => line.StartsWith('#')).Select(line => Regex.Replace(line.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-'));
        Assert.Contains(link.Groups["heading"].Value, headings);
    });

    [Fact]
    public void The_reference_has_every_option_kind_and_code()
    {
        var codes = Regex.Matches(Repository.Read("src", "Rewriter", "DiagnosticCodes.cs"), @"JF\d+").Select(code => code.Value);
        var names = typeof(JailOptions).GetProperties().Select(option => option.Name).Concat(Enum.GetNames<JailErrorKind>()).Concat(codes);
        Assert.All(names, name => Assert.Contains($"`{name}`", Repository.Read("docs", "reference.md")));
    }

    [Fact]
    public void The_readme_lists_every_page() => Assert.All(PageNames.SkipLast(1), page => Assert.Contains($"]({page})", Repository.Read("README.md")));

    [GeneratedRegex(@"^```csharp(?<offline> no-run)?\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"Console\.WriteLine\(.*\);\s+// (.+)")]
    private static partial Regex Printed();

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(#(?<heading>[^)]+))?\)")]
    private static partial Regex Link();
}
