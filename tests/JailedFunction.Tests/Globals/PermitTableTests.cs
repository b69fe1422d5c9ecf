using Jailed.Globals;
using Jailed.Tests.Support;

namespace Jailed.Tests.Globals;

public sealed class PermitTableTests
{
    /// <summary>Walks all that a script can reach, and calls <c>visit(owner's name, key, descriptor)</c>.</summary>
    private static string Walk(string visit) => $$"""
        () => {
          const proto = Object.getPrototypeOf, names = new Map(), found = [];
          const generator = proto(function* () {}), asyncGenerator = proto(async function* () {});
          const roots = {
            {{string.Join(", ", GlobalNames.Permitted.Except(GlobalNames.Added))}},
            'Function.prototype': proto(() => {}), '%TypedArray%': proto(Int8Array),
            '%ArrayIteratorPrototype%': proto([].values()), '%StringIteratorPrototype%': proto(''[Symbol.iterator]()),
            '%MapIteratorPrototype%': proto(new Map().keys()), '%SetIteratorPrototype%': proto(new Set().keys()),
            '%RegExpStringIteratorPrototype%': proto(''.matchAll(/a/g)), '%IteratorHelperPrototype%': proto([].values().drop(0)),
            '%WrapForValidIteratorPrototype%': proto(Iterator.from({ next() {} })), '%GeneratorPrototype%': generator.prototype,
            '%AsyncGeneratorPrototype%': asyncGenerator.prototype, '%AsyncIteratorPrototype%': proto(asyncGenerator.prototype),
          };
          const add = (value, name) => Object(value) === value && !names.has(value) && names.set(value, name);
          for (const name in roots) add(roots[name], name);
          for (const name in roots) add(roots[name].prototype, name + '.prototype');
          for (const [owner, name] of names) {
            for (const key of Reflect.ownKeys(owner)) {
              const descriptor = Object.getOwnPropertyDescriptor(owner, key), text = typeof key === 'symbol' ? key.description.replace('Symbol.', '@') : key;
              ({{visit}})(name, text, descriptor);
              for (const value of [descriptor.value, descriptor.get, descriptor.set]) add(value, name + '.' + text);
            }
            add(proto(owner), name + '.__proto__');
          }
          return found;
        }
        """;

    [Fact]
    public async Task Every_member_that_a_script_can_reach_has_a_verdict()
    {
        var members = await JailedFunction.Compile(Walk("(owner, key) => found.push([owner, key])"), options: Js.Patient).InvokeAsync<string[][]>();
        var owners = PermitTable.Owners.Concat(IntlPermits.Owners).ToDictionary(owner => owner.Name);
        string[] plainData = ["name", "length", "prototype", "constructor", "message", "BYTES_PER_ELEMENT", "@toStringTag"];

        var unlisted = members.Where(m => !plainData.Contains(m[1]) && !m[0].EndsWith("@unscopables", StringComparison.Ordinal))
            .Where(m => owners.GetValueOrDefault(m[0].EndsWith("Error", StringComparison.Ordinal) ? "Error" : m[0].EndsWith("Error.prototype", StringComparison.Ordinal) ? "Error.prototype" : m[0])?[m[1]] is null);

        Assert.InRange(members.Length, 1500, 10_000);
        Assert.Empty(unlisted.Select(m => $"{m[0]}.{m[1]}"));
    }

    [Fact]
    public void Every_global_of_Jint_is_permitted_or_refused_with_a_reason()
    {
        // These are slips of Jint's, or constants of the language.
        string[] others = ["Generator", "TypedArray", "toString", "undefined", "NaN", "Infinity"];
        var globals = Js.Plain("() => Object.getOwnPropertyNames(globalThis).join()").Split(',');
        Assert.DoesNotContain(globals.Except(others), name => GlobalNames.RefusalOf(name) is null);
    }

    [Fact]
    public async Task No_refused_constructor_can_be_reached()
    {
        var names = await JailedFunction.Compile(Walk("(owner, key, { value }) => typeof value === 'function' && found.push(value.name)"), options: Js.Patient).InvokeAsync<string[]>();
        Assert.Contains("Map", names);
        Assert.Empty(names.Intersect(["eval", "Proxy", "WeakRef", "FinalizationRegistry", "SharedArrayBuffer", "ShadowRealm", "AsyncIterator", "compile", "toTemporalInstant"]));
    }

    [Theory]
    [InlineData("(() => {}).constructor")]
    [InlineData("(async () => {}).constructor")]
    [InlineData("(function* () {}).constructor")]
    [InlineData("(async function* () {}).constructor")]
    [InlineData("Reflect.get(Object, 'con' + 'structor')")]
    public async Task No_constructor_of_functions_compiles_text(string constructor) =>
        Assert.Contains("disabled", (await Js.Error<JailScriptException>($"() => Reflect.construct({constructor}, ['return 1'])")).Message);

    [Fact]
    public async Task The_top_level_this_holds_only_permitted_built_ins() => Assert.Equal(
        "true,,,,", await Js.Value("() => [this.Math === Math, this.eval, this.Function, this.Proxy, this.Date].join()", Js.Patient with { BuiltIns = JailBuiltIns.Default.Without("Date") }));

    [Theory]
    [InlineData("() => typeof Math['m' + 'ax']", "function")]
    [InlineData("() => typeof Math['m' + 'in']", "undefined")]
    [InlineData("() => { const { PI } = Math; return typeof PI }", "undefined")]
    [InlineData("() => typeof ({}).constructor.defineProperty", "undefined")]
    [InlineData("() => typeof ({}).constructor.keys", "function")]
    [InlineData("() => typeof /a/.constructor", "undefined")]
    [InlineData("() => typeof (1n).constructor", "undefined")]
    [InlineData("() => { const { info } = console; return typeof info }", "undefined")]
    [InlineData("() => 'a,b'.split(/,/).map(s => s).join('')", "ab")]
    public async Task Narrowing_holds_by_every_route(string source, string expected) =>
        Assert.Equal(expected, await Js.Value(source, Js.Patient with { BuiltIns = JailBuiltIns.Minimal.With("Math", "max") }));

    [Fact]
    public void Narrowing_is_checked_when_compiling()
    {
        var options = new JailOptions { BuiltIns = JailBuiltIns.None.With("Math", "max") };
        Assert.Equal(["JF2004", "JF2002"], JailedFunction.Check("() => [Math.max(), Math.min(), JSON]", options: options).Select(diagnostic => diagnostic.Code));
        Assert.Contains("maks", Assert.Throws<ArgumentException>(() => JailBuiltIns.None.With("Math", "maks")).Message);
        Assert.Contains("eval", Assert.Throws<ArgumentException>(() => JailBuiltIns.None.With("eval")).Message);
    }

    [Fact]
    public async Task Other_engines_in_the_process_are_left_alone()
    {
        await Js.Value("() => 1");
        Assert.Equal("function,function", Js.Plain("() => [typeof /a/.compile, typeof new Date().toTemporalInstant].join()"));
    }
}
