namespace Jailed.Tests.Runtime;

public sealed class AppendedTextTests
{
    [Theory]
    [InlineData("const o = {}; o.p = s; s += 'x'; return o.p")]
    [InlineData("const a = [0]; a[0] = s; s += 'x'; return a[0]")]
    [InlineData("const { taken = s } = {}; s += 'x'; return taken")]
    [InlineData("return (s + (s += 'x')).slice(0, -s.length)")]
    [InlineData("const a = [start]; a[0] += 'b'; a[0] += 'c'; const copy = a.slice(); a[0] += 'x'; return copy[0]")]
    [InlineData("const o = { p: start }; o.p += 'b'; o.p += 'c'; const copy = { ...o }; o.p += 'x'; return copy.p")]
    [InlineData("let other = s; s += 'x'; other += 'y'; return s.at(-1) + other.at(-1) === 'xy' && other.slice(0, -1)")]
    public async Task Appending_leaves_the_string_as_it_was_for_others(string body)
    {
        var function = JailedFunction.Compile($"start => {{ let s = start; s += 'b'; s += 'c'; {body} }}");
        foreach (var length in new[] { 2, 61, 62, 100, 20_000 })
        {
            var start = new string('a', length);
            Assert.Equal(start + "bc", await function.InvokeAsync<string>([start]));
        }
    }
}
