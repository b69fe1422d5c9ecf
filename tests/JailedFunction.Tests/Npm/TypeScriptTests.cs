using Jailed.Tests.Cli;
using Jailed.Tests.Support;

namespace Jailed.Tests.Npm;

[Collection(nameof(TestRegistry))]
public sealed class TypeScriptTests(TestRegistry registry)
{
    private static readonly JailOptions Typed = Js.Patient with { FileName = "rule.ts" };

    private JailPackages Packages => new(registry.Options);

    private JailPackages WithoutNode => new(registry.Options with { Environment = new Dictionary<string, string> { ["PATH"] = "" } });

    [NodeFact]
    public async Task Erasing_keeps_every_position()
    {
        var source = Repository.Read("fixtures", "typescript", "order.ts");
        var erased = await Packages.EraseTypesAsync(source);

        Assert.Equal(8.0, await JailedFunction.Compile(erased, null, Js.Patient).InvokeAsync([new { Total = 8 }]));
        Assert.Equal(source.Split('\n').Select(line => line.Length), erased.Split('\n').Select(line => line.Length));
        await Verify(erased.Replace(' ', '·')).UseDirectory(Repository.PathOf("fixtures", "typescript")).UseFileName("order");
    }

    [NodeTheory]
    [InlineData(JailSourceForm.Function, "#!/bin/jailed\ntype N = number\nasync function <T>(): Promise<N> { return 2 as N }")]
    [InlineData(JailSourceForm.Body, "const n: number = await (2 as number)\nreturn n satisfies number")]
    [InlineData(JailSourceForm.Expression, "{ a: 1 as number, b: '😀'!.length }.b as number")]
    public async Task Each_form_may_have_types(JailSourceForm form, string source) =>
        Assert.Equal(2.0, await (await Packages.CompileAsync(source, null, Typed with { Form = form })).InvokeAsync());

    [NodeFact]
    public async Task What_cannot_be_erased_is_listed()
    {
        var error = await Assert.ThrowsAsync<JailCompileException>(() => Packages.EraseTypesAsync("""
            enum Size { Small }
            namespace Rates { export const vat = 1 }
            class Box { constructor(private n: number) {} }
            import fs = require('fs');
            if (false) type Id = string;
            const n = <number>1;
            const m = 1 + 1 as number * 2;
            export = n;
            """));

        Assert.Equal(Enumerable.Range(1, 8).Select(line => ("JF1006", line)), error.Diagnostics.Select(each => (each.Code, each.Span.Line)));
        Assert.Distinct(error.Diagnostics.Select(each => each.Message));
    }

    [NodeTheory]
    [InlineData("(n: number => n", "JF1001", 12, "expected")]
    [InlineData("(n: number) => “a”", "JF1001", 16, "curly quote")]
    [InlineData("(n: number) => \"a”", "JF1001", 18, "curly quote")]
    [InlineData("```ts\n/** Doubles. */\n(n: number) => `a${n}`\n```", "JF1001", 1, "Markdown")]
    [InlineData("(total: number) => totl", "JF2001", 20, "total")]
    public async Task A_diagnostic_has_the_authors_position(string source, string code, int column, string mention)
    {
        var problem = Assert.Single((await Assert.ThrowsAsync<JailCompileException>(() => Packages.CompileAsync(source, null, Typed))).Diagnostics);

        Assert.Equal((code, column), (problem.Code, problem.Span.Column));
        Assert.Contains(mention, problem.Message);
    }

    [NodeTheory]
    [InlineData("(", 20_000, "JF3002")]
    [InlineData("async<T>(a = ", 60, "JF3004")]
    public async Task The_eraser_has_limits(string opening, int count, string code)
    {
        var source = $"() => {string.Concat(Enumerable.Repeat(opening, count))}1{new string(')', count)}";
        Assert.Equal(code, (await Assert.ThrowsAsync<JailCompileException>(() => Packages.EraseTypesAsync(source))).Diagnostics[0].Code);
    }

    [Fact]
    public async Task Some_refusals_need_no_Node()
    {
        async Task<string> CodeOf(string source) =>
            (await Assert.ThrowsAsync<JailCompileException>(() => WithoutNode.EraseTypesAsync(source, new() { MaxSourceLength = 12 }))).Diagnostics[0].Code;

        Assert.Equal(("JF3001", "JF1001"), (await CodeOf("() => 1234567"), await CodeOf("() => '\uD800'")));
        Assert.Contains("Node.js is not on the PATH", (await Assert.ThrowsAsync<JailDependencyException>(() => WithoutNode.EraseTypesAsync("() => 0"))).Message);
    }

    [NodeFact]
    public async Task A_source_that_was_erased_before_needs_no_Node()
    {
        const string Source = "(n: number) =>\r\n  n!";
        Assert.Equal("(n        ) =>\r\n  n ", await Packages.EraseTypesAsync(Source));
        Assert.Equal("(n        ) =>\r\n  n ", await WithoutNode.EraseTypesAsync(Source));
    }

    [NodeFact]
    public async Task A_bundle_takes_the_source_and_its_packages_to_production()
    {
        registry.Publish("typed-twice", "1.0.0", "module.exports = n => n * 2");
        const string Source = "import twice from 'typed-twice';\nimport type { Order } from './types';\nexport default (o: Order) => twice(o.a!.b)";
        var (file, rule) = (registry.Temp["typed.bundle.json"], registry.Temp.Write("typed.ts", Source.Replace("\n", "\r\n")));
        (await Packages.BundleAsync(Source, null, Typed)).Save(file);
        var options = Js.Patient with { Bundle = JailBundle.Load(file) };

        foreach (var text in new[] { Source, File.ReadAllText(rule), options.Bundle.ErasedSource })
        {
            var function = JailedFunction.Compile(text, null, options);
            var error = (await function.RunAsync([new { }])).Error;
            Assert.Equal((4.0, 3, 41), (await function.InvokeAsync([new { a = new { b = 2 } }]), error.Line, error.Column));
        }

        Assert.Contains("TypeScript", Assert.Single(JailedFunction.Check(Source.Replace(".b", ".c"), null, options)).Message);
        string[] words = ["run", rule, "--bundle", file, "--args", """[{"a":{"b":2}}]""", "--sync-timeout", "30000", "--isolated"];
        Assert.Equal((0, "4\n", ""), await Shell.RunAsync("", words));
        File.WriteAllText(file, File.ReadAllText(file).Replace("o.a .b", "o.a .c"));
        Assert.Throws<JailDependencyException>(() => JailBundle.Load(file));
    }
}
