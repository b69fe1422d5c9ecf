using Jailed.Tests.HostValues;

namespace Jailed.Tests.Sources;

public class ErrorWordingTests : HostValueTests
{
    private static readonly object Order = new { Id = 1, Note = (string)null, Items = new[] { 1 } };

    [Theory]
    [InlineData("order.customer.name", "Cannot read properties of undefined (reading 'name'): order.customer is undefined")]
    [InlineData("order.note.trim()", "Cannot read properties of null (reading 'trim'): order.note is null")]
    [InlineData("order.a.a.a", "Cannot read properties of undefined (reading 'a'): order.a is undefined")]
    [InlineData("order?.a.b", "Cannot read properties of undefined (reading 'b'): order?.a is undefined")]
    [InlineData("order.a[0]", "Cannot read properties of undefined (reading '0'): order.a is undefined")]
    [InlineData("order.items[order.id + order.id].b", "Cannot read properties of undefined (reading 'b'): order.items[order.id + order.id] is undefined")]
    [InlineData("order.items\n  .find(n => n > 5) // none\n  .b", "Cannot read properties of undefined (reading 'b'): order.items.find(n => n > 5) is undefined")]
    [InlineData("order.items.find(n => {\n}).b", "Cannot read properties of undefined (reading 'b'): order.items.find(...) is undefined")]
    [InlineData("order.a.b += 1", "Cannot read properties of undefined (reading 'b'): order.a is undefined")]
    [InlineData("order.a.b++", "Cannot read properties of undefined (reading 'b'): order.a is undefined")]
    [InlineData("typeof order.a.b", "Cannot read properties of undefined (reading 'b'): order.a is undefined")]
    [InlineData("null.a", "Cannot read properties of null (reading 'a')")]
    [InlineData("order.a.b = order.id", "Cannot set properties of undefined (setting 'b'): order.a is undefined")]
    [InlineData("delete order.a.b", "Cannot delete properties of undefined: order.a is undefined")]
    [InlineData("console.nope()", "console.nope is not a function")]
    [InlineData("console.nope({ get a() { return Math.abs(1) } }.a)", "console.nope is not a function")]
    [InlineData("order.items()", "order.items is not a function")]
    [InlineData("const kind = 'a'; order[kind]()", "order[kind] is not a function")]
    [InlineData("order()", "order is not a function")]
    [InlineData("(order.a + order.b)()", "(order.a + order.b) is not a function")]
    [InlineData("order.tag`text`", "order.tag is not a function")]
    [InlineData("new order.Line()", "order.Line is not a constructor")]
    [InlineData("[...order.lines]", "order.lines is not iterable")]
    [InlineData("Math.max(...order)", "order is not iterable")]
    [InlineData("for (const [a, b] of order.lines);", "order.lines is not iterable")]
    [InlineData("for (const a of order.items.at(0));", "order.items.at(0) is not iterable")]
    [InlineData("const { name, ...rest } = order.customer", "Cannot destructure { name, ...rest }: order.customer is undefined")]
    [InlineData("const { note: [first] } = order", "Cannot destructure [first]: the property note is null")]
    [InlineData("(({ name }) => name)()", "Cannot destructure { name }: the argument is undefined")]
    [InlineData("for (const [key, value] of order);", "order is not iterable")]
    [InlineData("let a; for ([a] of order.lines);", "order.lines is not iterable")]
    [InlineData("(function* () { yield* order.lines })().next()", "order.lines is not iterable")]
    [InlineData("[...(order.id + order.id)]", "(order.id + order.id) is not iterable")]
    [InlineData("const [a] = order.id", "Cannot destructure [a]: order.id is not iterable")]
    [InlineData("const [[a]] = order.items", "Cannot destructure [a]: the item is not iterable")]
    [InlineData("(([a]) => a)(order)", "Cannot destructure [a]: the argument is not iterable")]
    [InlineData("(([a]) => a)()", "Cannot destructure [a]: the argument is undefined")]
    [InlineData("for (const [a] of order.items);", "Cannot destructure [a]: an item of order.items is not iterable")]

    // Here the expression at hand is not the one at fault.
    [InlineData("for (const a of new Set(order));", "The value is not iterable")]
    [InlineData("for (const a of Object.keys(order.lines));", "Cannot convert undefined or null to object")]
    [InlineData("const o = {}; o.a = Object.keys(order.lines)", "Cannot convert undefined or null to object")]
    public async Task An_error_names_the_authors_expression(string statement, string message)
    {
        // Jint takes other paths in a function that can be suspended, and counting steps changes the text.
        foreach (var source in new[] { $"order => {{ {statement} }}", $"async order => {{ await 0; for (;;) {{ {statement} }} }}" })
        {
            var function = JailedFunction.Compile(source, null, Options);
            Assert.Equal(message, (await ThrowsTypeError(function.InvokeAsync([Order]))).Message);
            Assert.Equal(message, (await function.RunAsync([Order])).Error.Message);
        }
    }

    [Fact]
    public Task A_script_catches_the_same_error() =>
        Gives("[true,'console.nope is not a function']", Run("() => { try { console.nope() } catch (e) { return [e instanceof TypeError, e.message] } }"));

    [Fact]
    public Task Wording_an_error_runs_no_script_code() => Gives("1", Run("""
        () => {
          let runs = 0;
          const o = { get a() { runs++ } }, key = { toString() { runs++; return 'k' } };
          try { o.a[key].b } catch {}
          return runs;
        }
        """));

    [Fact]
    public Task A_missing_iterator_is_looked_up_once() => Gives("1", Run("""
        () => {
          let runs = 0;
          try { for (const a of { get [Symbol.iterator]() { runs++ } }); } catch {}
          return runs;
        }
        """));

    [Fact]
    public async Task Long_names_and_keys_are_cut()
    {
        var name = new string('a', 10_000);
        var error = await ThrowsTypeError(Run($"() => {{ const o = {{}}; o.o = o; o{string.Concat(Enumerable.Repeat(".o", 100))}.{name}['k'.repeat(1e5)] }}"));

        Assert.EndsWith("aaa… is undefined", error.Message);
        Assert.InRange(error.Message.Length, 300, 500);
    }

    [Fact]
    public Task A_module_of_the_hosts_names_its_own_expression() => ThrowsTypeError(
        RunWith(Options with { Modules = new Dictionary<string, string> { ["m"] = "exports.f = line => line.tax.rate" } }, "() => require('m').f({})"),
        "line.tax is undefined");
}
