namespace Jailed.Tests.Sources;

public sealed class MistakeTests
{
    [Theory]
    [InlineData("return n + 1", "JF1002", "return n + 1", "() => { return n + 1 }")]
    [InlineData("const a = await n;\nreturn a // done", "JF1002", "const a = await n;\nreturn a", "async () => { … }")]
    [InlineData("n + 1", "JF1002", "n + 1", "() => n + 1")]
    [InlineData("{ a: 1 }", "JF1002", "{ a: 1 }", "() => ({ a: 1 })")]
    [InlineData("{ a: 1, b: n }", "JF1002", "{ a: 1, b: n }", "() => ({ a: 1, b: n })")]
    [InlineData("(() => 1)()", "JF1002", "(() => 1)()", "Remove the call")]
    [InlineData("// nothing", "JF1002", "", "no code")]
    [InlineData("function a() {}\nfunction b() {}", "JF1002", "b", "export default b")]
    [InlineData("function a() {} function b() {}", "JF1001", "b", "export default b")]
    [InlineData("const main = () => 1", "JF1002", "main", "export default main")]
    [InlineData("export function main() {}", "JF1002", "main", "export default main")]
    [InlineData("function main() { return tax() }\nfunction tax() {}", "JF1002", "main", "export default main")]
    [InlineData("a => tax(a)\nfunction tax() {}", "JF1002", "a => tax(a)", "Write 'export default' before it")]
    [InlineData("exports.default = main;\nfunction main() {}", "JF1002", "main", "module.exports = main")]
    [InlineData("const main = () => 1;\nmodule.exports = { main }", "JF1002", "{ main }", "module.exports = main")]
    [InlineData("`function () {}`", "JF1002", "`function () {}`", "Markdown")]
    [InlineData("() => n.list<string>(1)", "JF2001", "string", "TypeScript")]
    [InlineData("() => new Map<string, Order>(n)", "JF1002", "Order>(n)", "TypeScript")]
    [InlineData("() => `${await n}`", "JF1001", "await", "Write 'async'")]
    [InlineData("function () {}\nconst a = 1", "JF1001", "function ", "needs a name")]
    [InlineData("```js\n() => 1\n```", "JF1002", "```js", "Markdown")]
    [InlineData("Here's the code:\n```javascript\n() => 1\n```", "JF1001", "```javascript", "Markdown")]
    [InlineData("~~~\n() => 1\n~~~", "JF1001", "~~~", "Markdown")]
    [InlineData("`() => 1`", "JF1002", "`() => 1`", "Markdown")]
    [InlineData("() => { const a = await n }", "JF1001", "await", "Write 'async'")]
    [InlineData("() => String(await n)", "JF1001", "await", "Write 'async'")]
    [InlineData("() => await (n)", "JF2001", "await", "Write 'async'")]
    [InlineData("() => { for await (const a of n); }", "JF1001", "await", "Write 'async'")]
    [InlineData("async () => n.map(a => await a)", "JF1001", "await", "Write 'async'")]
    [InlineData("function f() { return [await n] }\nexport { f as default }", "JF1001", "await", "Write 'async'")]
    public void A_mistake_is_named_and_marked(string source, string code, string marked, string mention)
    {
        var problem = Assert.Single(JailedFunction.Check(source, ["n"]));

        Assert.Equal((code, marked), (problem.Code, source.Substring(problem.Span.Start, problem.Span.Length)));
        Assert.Contains(mention, problem.Message);
    }

    [Theory]
    [InlineData("() => “paid”", "quote", "paid")]
    [InlineData("() => ‘paid’", "quote", "paid")]
    [InlineData("() => „paid“", "quote", "paid")]
    [InlineData("() => \"paid”", "quote", "paid")]
    [InlineData("() => 'pa’ + 'id'", "quote", "paid")]
    [InlineData("() => String(3 – 1)", "U+2013", "2")]
    [InlineData("() ⇒ String(3 × 2 ≥ 6)", "U+21D2", "true")]
    [InlineData("() => String(3 — 1)", "U+2014", "2")]
    [InlineData("exports.handler = () => 'paid'", "module.exports", "paid")]
    [InlineData("const text = () => 'paid'\n(function () { return text() })", "';'", "paid")]
    [InlineData("(…all) => typeof all", "U+2026", "object")]
    [InlineData("() => String（1）", "U+FF08", "1")]
    [InlineData("() => Str\u00ADing\u200B(1)", "invisible", "1")]
    [InlineData("import fs from 'fs';\nconst a = await 'paid'\nreturn a // done", "statements", "paid")]
    [InlineData("1, 'paid';", "expression", "paid")]
    public async Task Taking_the_suggestions_mends_the_source(string source, string mention, string expected)
    {
        Assert.Contains(mention, JailedFunction.Check(source)[0].Message);
        for (var round = 0; round < 4 && JailedFunction.Check(source) is [var problem]; round++)
        {
            source = source.Remove(problem.Span.Start, problem.Span.Length).Insert(problem.Span.Start, problem.Suggestion);
        }

        Assert.Equal(expected, await Support.Js.Value(source));
    }

    [Theory]
    [InlineData("(n: number) => n")]
    [InlineData("(a, b: Order) => a")]
    [InlineData("({ a }: Order) => a")]
    [InlineData("(a?: Order) => a")]
    [InlineData("function f(a): Order {}")]
    [InlineData("function f<T>(a) {}")]
    [InlineData("function f(this: Order) {}")]
    [InlineData("function f(a, b?) {}")]
    [InlineData("<T>(a) => a")]
    [InlineData("const a: Order = {}; () => a")]
    [InlineData("a => a as Order")]
    [InlineData("a => a!.id")]
    [InlineData("() => new Map<string, number>()")]
    [InlineData("() => { const m = new Map<string, number[]>() }")]
    [InlineData("interface Order {}")]
    [InlineData("type Id = string")]
    [InlineData("export type Id = string")]
    [InlineData("import type { Id } from 'ids'")]
    [InlineData("enum Size { Small }")]
    [InlineData("class A { private x = 1 }")]
    [InlineData("class A implements B {}")]
    public void Types_are_recognised(string source)
    {
        var problem = Assert.Single(JailedFunction.Check(source));

        Assert.Equal("JF1001", problem.Code);
        Assert.Contains("TypeScript", problem.Message);
    }

    [Theory]
    [InlineData("x => { a: 1, b: x }")]
    [InlineData("x => x(a: 1)")]
    [InlineData("async x => { x() await x() }")]
    [InlineData("x => ['“quoted”' 1]")]
    [InlineData("/*\n```js\n*/ x => 1 1")]
    public void Another_syntax_error_gets_no_false_hint(string source) =>
        Assert.Matches(@"\AUnexpected [^.]+\.\z", Assert.Single(JailedFunction.Check(source)).Message);

    [Theory]
    [InlineData("const text = '“it’s” – fine'; () => text")]
    [InlineData("/*\n```js\nmain(1)\n```\n*/\nexport default\u00A0n => n")]
    public void Strings_and_comments_may_hold_anything(string source) => Assert.Empty(JailedFunction.Check(source));
}
