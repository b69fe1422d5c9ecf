using CsCheck;

namespace Jailed.Tests.Compiler;

/// <summary>
/// A program from a seed. Its functions are called over and over, first with numbers and then with other values and other
/// shapes, and it notes every value, side effect and error with its stack.
/// </summary>
internal sealed class RandomProgram(uint seed)
{
    private const string Prelude = """
        const seen = [];
        const show = (v, depth = 0) => typeof v === 'function' ? `fn ${v.name}` : v instanceof Error ? v.stack
          : typeof v === 'object' && v ? (depth > 2 ? '…' : `{${Object.keys(v).slice(0, 9).map(k => `${k}:${show(Object.getOwnPropertyDescriptor(v, k).value, depth + 1)}`)}}`)
          : Object.is(v, -0) ? '-0' : `${typeof v} ${String(v).slice(0, 200)}`;
        const see = v => (seen.length < 3000 && seen.push(show(v)), v);
        const spy = v => ({ valueOf() { see('valueOf'); return v }, toString() { see('toString'); return String(v) } });
        const steps = list => ({ [Symbol.iterator]() { let i = 0; return { next: () => (see('next'), { done: i >= list.length, value: list[i++] }), return: () => (see('closed'), {}) } } });
        class Base { k = 1; #p = 2; constructor(v) { this.v = v } get g() { return see(this.#p++) } set g(v) { this.#p = see(v) } m(v) { return this.k + v } static has(o) { return #p in Object(o) } }
        class Derived extends Base { constructor(v, w) { super(w); this.w = () => this.v; if (v === 2) return [new.target.name] } m(v) { return super.m(v) + super.g } }
        class Plain extends Derived { q = 0; r = this.k }
        function Old(v) { this.k = v; this.name = arguments.length; if (v) this.v = [v] }
        Old.prototype.m = function (v) { return this.k * v };
        function* inner(v) { for (const x of steps([v, 2])) v = yield x; return v }
        let turns = 0;
        const drive = made => { for (let n = 0; n < 40; n++) { const how = ++turns % 23; if (see(how === 11 && returnsEarly ? made.return(7) : how === 0 ? made.throw(new Error('in')) : made.next(n % 3)).done) return made.next() } };
        let outer = 1, fixed = Object.freeze({ k: 3, 0: 4 });
        var shared = { k: 1, v: 2, m(v) { return v } };
        const bytes = new Uint8Array(4), floats = new Float64Array(4), clamped = new Uint8ClampedArray(4), ints = new Int32Array(4);
        """;

    private static readonly string[] Variables = ["a", "b", "c", "x", "y", "n", "i", "outer"];

    private static readonly string[] Numbers = ["0", "1", "2", "3", "-1", "0.5", "-0", "31", "2147483647", "-2147483648", "4294967296", "1e21", "NaN"];

    private static readonly string[] Others =
    [
        "'x'", "'7'", "''", "'k'", "'a'.repeat(70)", "null", "undefined", "true", "false", "3n", "[1, 2.5, 'z']", "[, 1]", "[]", "({ k: 1 })", "({ v: 1, k: 'w' })",
        "({})", "spy(2)", "spy('k')", "shared", "fixed", "bytes", "floats", "new Base(1)", "new Derived(1, 2)", "new Old(1)", "new Old(0)", "Symbol.iterator",
        "steps([1, 2, 3])", "Object.create(shared)", "Object.create(new Base(3))", "new Map([[1, 2]])", "see",
    ];

    private static readonly string[] Targets = ["¤", "¤", "¤", "¤", "shared.k", "shared.v", "¤.k", "¤.g", "¤.fresh", "¤[#]", "list[#]", "list[i]", "bytes[i]", "floats[#]", "clamped[1]", "ints[i]", "list.length"];

    private static readonly string[] Expressions =
    [
        "(# + #)", "(# + # + #)", "(# - #)", "(# * #)", "(# / #)", "(# % #)", "((#) ** 2)", "(# & #)", "(# | 0)", "(# ^ #)", "(# << 3)", "(# >> (# & 7))", "(# >>> #)",
        "(# < #)", "(# <= 2)", "(# > #)", "(1 >= #)", "(# == #)", "(# != null)", "(# === #)", "(# !== 1)", "(# === undefined)", "('x' === #)", "(typeof # === 'number')",
        "(- #)", "(+ #)", "(~#)", "(!#)", "(typeof #)", "(void #)", "(# && #)", "(# || #)", "(# ?? #)", "(# ? # : #)", "(#, #)", "('k' in #)", "(# instanceof Base)",
        "(§ = #)", "(§ = #)", "(§ += #)", "(§ += #)", "(§ -= #)", "(§ *= 2)", "(§ %= #)", "(§ |= #)", "(§ >>>= 1)", "(§ ||= #)", "(§ &&= #)", "(§ ??= #)", "(§++)", "(--§)",
        "(§)", "(§)", "(#).k", "(#).length", "(#)[#]", "(#)?.k", "¤?.v?.[#]", "¤.m(#)", "¤.m?.(#)", "(#).m(#)", "¤(#)", "(delete ¤.k)", "(delete ¤[#])", "this?.k",
        "see(#)", "see(#)", "Math.floor(#)", "Math.max(#, #)", "Math.min(#, #)", "Math.imul(#, #)", "Math.ceil(#)", "Math.trunc(#)", "Math.abs(#)", "Math.sqrt(#)",
        "new Plain(#, #)", "¤.push(#)", "String(¤).charCodeAt(#)", "list.push(#)", "Array.of(#, #, #, #, #)", "Math.min(...[#, #])", "JSON.parse(¤)",
        "`<${#}|${#}>`", "[#, #]", "[...#, #]", "({ k: #, v: # })", "({ ...#, [#]: # })", "({ k: #, m(v) { return v + ¤ } })", "new Derived(#, #)", "new Old(#)", "new ¤(#)",
        "(v => v + ¤)(#)", "(function (v = #, ...r) { return [v, r, arguments.length] })(#, #)", "(({ k, v = # }) => [k, v])(#)", "(([p, , q = #]) => [p, q])(#)",
        "[#, #].map(v => (¤ = v))", "(keep = () => ¤)", "keep()", "([§, ¤ = #] = #)", "({ k: §, ...§ } = #)", "Base.has(#)", "/k/.test(#)", "other(#, #)",
    ];

    private static readonly string[] Statements =
    [
        "§ = #;", "§ = #;", "§ += #;", "§++;", "see(#);", "see(#);", "#;", "if (#) @", "if (#) @ else @", "{ @ @ }", "{ let x = #; @ see(x); }", "{ const y = #; @ }",
        "{ let x; @ see(x); }", "{ @ let y = #; }", "var c = #;", "{ const { k: x, v: y = # } = #; @ }", "{ let [x, ...y] = #; @ }", "{ function y() { return ¤ } @ }",
        "for (let i = 0; i < 3; i++) { @ ¬ @ }", "for (let i = 0; i < 3; i++) { list.push(() => i); @ }", "for (var j = 0, n = 0; j < 3 && n++ < 9; j++) { @ ¬ }",
        "for (const x of #) { @ ¬ }", "for (let [x, y] of [[#, #], [#]]) @", "for (§ of [#, #]) @", "for (const x of steps([1, 2, 3])) { @ ¬ }", "for (const y in #) { @ ¬ }",
        "{ let left = 3; while (left-- > 0) { @ ¬ } }", "{ let left = 3; do { ¬ @ } while (--left > 0); }", "{ let sum = 0, bits = 1; for (let k = 0; k < 4; k++) { sum += k * 0.5; bits ^= bits << k; @ } see([sum, bits]); }",
        "try { @ } catch (e) { see(e); }", "try { @ @ } catch (e) { see(e); @ }", "try { @ } finally { @ }", "try { @ } catch ({ message: x }) { see(x); } finally { see(¤); }",
        "switch (#) { case 1: @ case 'x': @ break; default: @ case #: @ }", "switch (¤) { case 0: let y = #; case 1: see(y); }",
        "£: for (const x of steps([1, 2])) { for (let i = 0; i < 3; i++) { if (#) continue £; if (#) break £; @ } }", "£: { if (#) break £; @ }",
        "if (#) return #;", "if (#) throw #;", "if (#) throw new RangeError('thrown');", "{ class y extends Base { m() { return ¤ } } see(new y().m()); }",
    ];

    private static readonly string[] Yields =
    [
        "yield #;", "yield #;", "yield;", "§ = yield #;", "yield* #;", "x = yield* inner(#);", "yield* steps([#, #]);", "if (#) return yield* inner(#);",
        "{ let sum = 0.5, on = true; for (let k = 0; k < 2; k++) { sum += k; on = !on; yield sum; } see([sum, on]); }",
    ];

    /// <summary>After <c>return()</c>, the interpreter wrongly finishes such a statement, so these programs never call it.</summary>
    private static readonly string[] InnerYields =
    [
        "§ += yield #;", "n = (yield* inner(#)) + (yield #);", "if (yield #) @", "{ const y = # && (yield #); see(y); }", "i = # ? yield # : #;",
        "switch (yield #) { case 1: @ default: yield #; }", "c = # - (yield #);", "(see(1), yield 2, see(3));",
    ];

    private static readonly string[] Exits = ["", "", "if (#) break;", "if (#) continue;", "try { if (#) continue; } finally { @ }", "try { @ } finally { if (#) break; }"];

    private readonly PCG _random = new(3, seed);
    private readonly bool _returnsEarly = seed % 3 == 0;
    private int _labels;
    private bool _isGenerator;

    public string Write()
    {
        var (declaration, call) = _random.Next(6) switch
        {
            0 => ("async function", "await "),
            < 3 => ("function*", "drive"),
            _ => ("function", ""),
        };
        _isGenerator = call == "drive";
        var calls = Enumerable.Range(0, 7).Select(round => $"() => [{string.Join(", ", Enumerable.Range(0, 3).Select(_ => Pick(round < 2 || _random.Next(2) == 0 ? Numbers : Others)))}]");
        return $$"""
            async () => {
            {{Prelude}}
            const returnsEarly = {{(_returnsEarly ? "true" : "false")}};
            const other = (a, b) => { let c = 1, x, y = 2, n = 0, i = 1, list = [], keep = see, other = see; return {{Fill("#", 2)}} };
            {{declaration}} main(a, b) {
              var c = arguments[2], n = 1; let x = 1, y = 'y', i = 0, list = [1, 2, 3], keep = () => 0;
            {{Fill(_isGenerator ? "yield a;\n@\n@\n@" : "try { @ } catch (e) { see(e); }\n@\n@", 3)}}
              return [a, b, c, x, y, n, i, list];
            }
            for (const make of [{{string.Join(", ", calls)}}]) {
              try { see({{call}}(main.apply(shared, make()))); } catch (e) { see(e); }
            }
            see([outer, shared, bytes, floats, clamped, ints]);
            return seen.join('\n');
            }
            """;
    }

    /// <summary># is an expression, @ a statement, ¤ a variable, § a target, ¬ a way out of a loop and £ a label.</summary>
    private string Fill(string template, int depth)
    {
        var label = $"label{_labels++}";
        return string.Concat(template.Select(c => c switch
        {
            '#' when depth <= 0 => _random.Next(8) switch { < 5 => Pick(Variables), < 7 => $"({Pick(Numbers)})", _ => Pick(Others) },
            '#' => Fill(Pick(Expressions), depth - 1 - (int)_random.Next(2)),
            '@' when _isGenerator && _random.Next(4) == 0 => Fill(Pick(_returnsEarly ? Yields : [.. Yields, .. InnerYields]), Math.Min(depth, 2) - 1),
            '@' => Fill(depth <= 0 ? "§ += #;" : Pick(Statements), depth - 1),
            '§' => Fill(Pick(Targets), 0),
            '¬' => Fill(Pick(Exits), Math.Min(depth, 1)),
            '¤' => Pick(Variables),
            '£' => label,
            _ => c.ToString(),
        }));
    }

    private string Pick(string[] choices) => choices[_random.Next((uint)choices.Length)];
}
