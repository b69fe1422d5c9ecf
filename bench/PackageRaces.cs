namespace Jailed.Benchmarks;

/// <summary>Whole calls that load a package and give it a few kilobytes: with hot code compiled, against interpreted.</summary>
internal static class PackageRaces
{
    private static readonly (string Name, string Source, string Input)[] Uses =
    [
        ("yaml, 5 KB", "text => require('yaml@2.9.1').parse(text).length", Repeat(120, i => $"- id: {i}\n  name: item {i}\n  tags: [a, b]\n")),
        (
            "cheerio, 8 KB",
            "text => require('cheerio@1.2.0').load(text)('li.row a').length",
            $"<ul>{Repeat(160, i => $"<li class=\"row\"><a href=\"/item/{i}\">item {i}</a></li>")}</ul>"),
        (
            "markdown-it, 5 KB",
            "text => { const made = require('markdown-it@15.0.3'); return (made.default ?? made)().render(text).length }",
            Repeat(50, i => $"## Part {i}\n\nSome *text* with a [link](/item/{i}) and `code`.\n\n- one item\n- **another** item\n\n> Quoted\n\n")),
    ];

    public static async Task RunAsync()
    {
        Console.WriteLine("| Package | Compiled | Interpreted | Ratio | Spread |\n| --- | --- | --- | --- | --- |");
        var packages = new JailPackages(new() { AllowAny = true });
        foreach (var (name, source, input) in Uses)
        {
            var options = new JailOptions { SyncTimeout = TimeSpan.FromSeconds(20), Bundle = await packages.BundleAsync(source) };
            var compiled = JailedFunction.Create(source, options: options);
            var interpreted = JailedFunction.Create(source, options: options with { CompileHotCode = false });
            Console.WriteLine(Race.Run(name, () => compiled([input]).Wait(), () => interpreted([input]).Wait(), TimeSpan.FromSeconds(5)));
        }
    }

    private static string Repeat(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));
}
