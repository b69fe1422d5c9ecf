using System.Text.Json;

namespace Jailed.Hosting.Tests;

public class DeclarationTests
{
    private const string Typed = "/** @type {Jailed.Main} */\n";

    private static readonly JailOptions Patient = new() { SyncTimeout = TimeSpan.FromSeconds(30) };

    [TypeScriptFact]
    public async Task The_compiler_and_the_views_agree()
    {
        string[] accepted =
        [
            "order.lines[0].price.toFixed(order.grid[0][0] + order['order-no'])",
            "order.placed.getTime() + (order.shipped?.getTime() ?? 0) + order.total() + order.bytes.byteLength + order.tree[0].depth()",
            "order.stock[0].value + order.pair.item1 + Number(order.huge + 1n) + (order.parent?.count ?? 0)",
            "order.id.toUpperCase() + order.tags.join() + order.day.trim() + order.labels.a?.length",
            "(await shop.find('tea'))?.sku.trim()",
            "shop.add(1).toFixed() + shop.add('a', null).trim() + shop.add('a').trim() + shop.sum(1, 2, 3) + shop.name",
            "shop.owner().greet('hi') + shop.doubler()?.(1)",
            "await shop.save({ name: 'a', status: 'Paid', lines: [{ sku: 'a', price: 1 }, order.lines[0]] }, new Date())",
            "for await (const n of shop.stream()) n.toFixed()",
            "await shop.each(async line => line.price)",
            "few.sum(1) + rate * round(1.5)",
            "console.log(new TextDecoder().decode(new TextEncoder().encode(atob(btoa('a'))))); await new Promise(done => setTimeout(done, 0))",
        ];
        string[] refused =
        [
            "order.cancel()", "order.secret.length", "order.kind.name", "order.number.toFixed()", "order.count = 2", "order.lines.push(order.lines[0])",
            "order.lines[0].price = 1", "order.labels.a = 'b'", "order.shipped.getTime()", "order.remarks[0].length", "order.labels.a.length",
            "order.lines[0].note.length", "order.large + 1", "shop.dispose()", "shop.generic(1)", "shop.owner().delete()", "shop.sum('1')",
            "shop.find(null)", "shop.find()", "shop.save({ name: 'a' }, new Date())", "shop.save({ status: 'Paid' }, new Date())",
            "shop.save({ name: 'a', status: 'Lost' }, new Date())", "await shop.each(line => line.sku)", "few.add(1)", "round('1')",
        ];
        string[] names = ["shop", "few", "rate", "round"];
        var globals = new { Shop = new Shop(), few = new JailExposure(new Shop(), nameof(Shop.Sum)), rate = 0.5, round = new Func<double, double>(amount => Math.Round(amount)) };
        static string Function(string statement) => $"/** @type {{Jailed.AsyncMain}} */\nasync order => {{\n{statement};\n}}";
        Task<JailResult> RunAsync(string statement) => JailedFunction.Compile(Function(statement), names, Patient).RunAsync([new Order()], globals);

        foreach (var statement in accepted) Assert.Equal((statement, null), (statement, (await RunAsync(statement)).Error?.Message));
        foreach (var statement in refused) Assert.Equal((statement, "TypeError"), (statement, ((await RunAsync(statement)).Error as JailScriptException)?.Name));

        // The type of a whole view, as the script reads it, must be exactly the declared one.
        var literal = await JailedFunction.Compile("""
            order => {
              const show = v => typeof v === 'bigint' ? `${v}n` : v instanceof Date ? 'new Date()' : v instanceof Uint8Array ? 'new Uint8Array()'
                : Array.isArray(v) ? `[${v.map(show)}]` : v && typeof v === 'object' ? `{${Object.keys(v).map(k => JSON.stringify(k) + ':' + show(v[k]))}}` : JSON.stringify(v);
              return show({ ...order, tree: undefined }).replace('"tree":undefined', '');
            }
            """, options: Patient).InvokeAsync<string>([new Order()]);
        var declarations = JailDeclarations.Generate(names, new { Shop = typeof(IShop), globals.few, globals.rate, globals.round }, [typeof(Order)]);
        Assert.Contains("declare const round: (amount: number) => number;", declarations);
        await TypeScript.AssertAcceptsAsync(declarations,
        [
            .. accepted.Select(Function),
            .. refused.Append("order.total(1)").Append("order.status === 'Lost'").Select(statement => Function("// @ts-expect-error\n" + statement)),
            $"/** @type {{Omit<Jailed.Order, 'total' | 'tree'>}} */\nconst seen = {literal.Replace(",,", ",", StringComparison.Ordinal)};",
        ]);
    }

    [TypeScriptFact]
    public Task Modules_are_checked() => TypeScript.AssertAcceptsAsync(
        JailDeclarations.Generate(["rate"], new { rate = 0.5 }, [typeof(Order)], typeof(double)),
        $"const half = rate / 2;\n{Typed}const main = order => order.count * half;\nexport default main;",
        $"const half = rate / 2;\n{Typed}module.exports = order => order.count * half;",
        $"exports.half = rate / 2;\n{Typed}order => order.count;",
        $"// @ts-expect-error\nconst half = rate.length;\n{Typed}const main = order => half;\nexport {{ main as default }};");

    [TypeScriptFact]
    public Task TypeScript_is_checked() => TypeScript.AssertAcceptsTypedAsync(
        JailDeclarations.Generate(["rate"], new { rate = 0.5 }, [typeof(Order)], typeof(double), new() { FileName = "rule.ts" }),
        "export default (order => order.count * rate) satisfies Jailed.Main",
        "exports.half = rate / 2;\nmodule.exports = async order => order.count * exports.half",
        "// @ts-expect-error\nmodule.exports = order => order.nope");

    [Theory]
    [InlineData(JailSourceForm.Body)]
    [InlineData(JailSourceForm.Expression)]
    public void A_form_without_arguments_declares_only_its_globals(JailSourceForm form)
    {
        var declarations = JailDeclarations.Generate(["rate"], new { rate = 0.5 }, options: new() { Form = form, FileName = "a.ts" });

        Assert.Contains("declare const rate: number;", declarations);
        Assert.DoesNotContain("declare const module", declarations);
        Assert.Equal("args", Assert.Throws<ArgumentException>(() => JailDeclarations.Generate(args: [1], options: new() { Form = form })).ParamName);
    }

    [TypeScriptFact]
    public async Task Names_from_the_host_stay_names()
    {
        var globals = new Dictionary<string, object>
        {
            ["main"] = typeof(Awkward.Main),
            ["Jailed"] = typeof(Order),
            ["console"] = typeof(string),
            ["Math"] = typeof(int),
            ["type"] = new { Inner = new { Value = 1 } },
            ["größe"] = (int _, int _) => 0,
            ["framework"] = new { Error = new InvalidOperationException(), Stream = new MemoryStream(), Culture = System.Globalization.CultureInfo.InvariantCulture, Xml = new System.Xml.XmlDocument() },
        };
        var quoted = JsonSerializer.Serialize(await JailedFunction.Compile("main => Object.keys(main)[0]").InvokeAsync<string>([new Awkward.Main()]));
        await TypeScript.AssertAcceptsAsync(JailDeclarations.Generate(globals.Keys, globals), $$"""
            () => {
              const sum = main[{{quoted}}] + main[''] + main['1st'] + main.größe + main.new(1, 2, 3, 4) + main.date.when.getTime() + größe(1, 2);
              main.again?.()()();
              // @ts-expect-error
              injected;
              // @ts-expect-error
              main.order.count;
              return sum + Jailed.count + console.length + type.inner.value + (main.nest?.deeper?.value?.[0] ?? 0) + framework.error.message;
            }
            """);
    }

    [TypeScriptFact]
    public async Task Options_and_the_result_type_shape_the_declarations()
    {
        var options = new JailOptions { ReadOnlyArguments = false, BuiltIns = JailBuiltIns.Minimal };
        var declarations = JailDeclarations.Generate(["first"], new { first = typeof(Order) }, [typeof(Order), typeof(int?)], typeof((Draft, long[])), options);
        await TypeScript.AssertAcceptsAsync(declarations, Typed + """
            (order, limit) => {
              order.count = limit ?? 0;
              order.lines.push(first.lines[0]);
              order.labels.a = 'b';
              // @ts-expect-error: init
              order.id = '';
              // @ts-expect-error: a set
              order.tags.push('a');
              // @ts-expect-error: globals are still read-only
              first.count = 1;
              // @ts-expect-error: not in the minimal set
              console.info(1);
              // @ts-expect-error: not in the minimal set
              atob('');
              // @ts-expect-error: hidden by JsonIgnore
              /** @type {Jailed.DraftInput} */ const approved = { name: 'a', status: 'Open', isApproved: true };
              // @ts-expect-error: no setter
              /** @type {Jailed.DraftInput} */ const derived = { name: 'a', status: 'Open', derived: 1 };
              return [{ name: 'a', status: 'Open' }, [1, 2n]];
            }
            """, Typed + "// @ts-expect-error\n() => 'text'");
    }

    [Fact]
    public void The_text_is_short_and_readable() => Assert.Equal(
        """
        declare namespace Jailed {
          type Main = (arg1: ReadonlyArray<Jailed.Line>) => boolean | Promise<boolean>;
          type AsyncMain = (arg1: ReadonlyArray<Jailed.Line>) => Promise<boolean>;
          type Line = {
            readonly sku: string;
            readonly price: number;
            readonly note: string | null;
          };
        }

        declare const rate: number;
        declare const require: (name: string) => any;

        """,
        JailDeclarations.Generate(["rate"], new { rate = typeof(decimal) }, [typeof(List<Line>)], typeof(bool), new() { BuiltIns = JailBuiltIns.None }));

    [Fact]
    public void Misuse_is_named()
    {
        static void Refuses(string message, Func<string> generate) => Assert.Contains(message, Assert.Throws<ArgumentException>(generate).Message);
        Refuses("cannot be the name of a global", () => JailDeclarations.Generate(["a: 1; const b"], new Dictionary<string, Type> { ["a: 1; const b"] = typeof(int) }));
        Refuses("'rate' was declared but not passed", () => JailDeclarations.Generate(["rate"]));
        Refuses("without its type arguments", () => JailDeclarations.Generate(args: [typeof(List<>)]));
    }
}
