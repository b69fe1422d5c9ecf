using Jailed.Tests.Support;

namespace Jailed.Tests.Compiler;

/// <summary>Where a shortcut is tempting. Each value is Node's, and holds for interpreted and compiled code.</summary>
public sealed class EdgeValueTests
{
    [Theory]
    [InlineData("const x = 1; try { for (x of [2]); } catch (e) { return e.name + x }", "TypeError1")]
    [InlineData("let x = 1; try { for (const x of null.list); } catch {} return x", "1")]
    [InlineData("const a = new Uint8Array(2); a[0] = 1e21; a[1] = 2 ** 63 + 2048; return a", "0,0")]
    [InlineData("const a = new Int32Array(1); a[-0] = 5; return [a[0], a[-0], a['-0']]", "5,5,")]
    [InlineData("const f = (a, b) => 1 / (a % b); return [f(-4, 2), f(-0, 3), f(4, 2), f(2 ** 63, 10), f(1, 0)]", "-Infinity,-Infinity,Infinity,0.125,NaN")]
    [InlineData("const f = a => [a | 0, a >>> 0]; return [f(2 ** 63), f(-(2 ** 53) - 2), f(-1.5), f(1 / 0)]", "0,0,-2,4294967294,-1,4294967295,0,0")]
    [InlineData("const [a, b] = '😀x'; return [a.length, b, (([c, d]) => d)('😀x')]", "2,x,x")]
    [InlineData("const f = x => Math.floor(x), a = [f(1.5), f(1.5)]; Math.floor = Math.ceil; return [a, f(1.5), f(1.5)]", "1,1,2,2")]
    [InlineData("try { (function f() { f = 1 })() } catch (e) { return e.name }", "TypeError")]
    [InlineData("const fs = []; for (let i = 0; i < 3; i++) fs.push(() => i); return fs.map(f => f())", "0,1,2")]
    [InlineData("const f = o => o.k, p = { k: 1 }, o = Object.create(p), a = f(o); p.k = 2; const b = f(o); Object.setPrototypeOf(o, { k: 3 }); return [a, b, f(o)]", "1,2,3")]
    [InlineData("const f = a => a.at, was = f([]); Array.prototype.at = 1; return [typeof was, f([])]", "function,1")]
    [InlineData("function A() { this.k = 1 } new A(); Object.defineProperty(Object.prototype, 'k', { set(v) {} }); return Object.keys(new A()).length", "0")]
    [InlineData("const a = [, 1]; Object.defineProperty(Array.prototype, 0, { get: () => 7, set(v) {} }); a[0] = 2; return a[0]", "7")]
    [InlineData("const a = Object.freeze([1]), f = () => { a[0] = 2 }; try { f() } catch (e) { return e.name + a }", "TypeError1")]
    [InlineData("const b = new ArrayBuffer(4), a = new Uint8Array(b), f = () => a[0]; f(); b.transfer(); return f()", "undefined")]
    [InlineData("for (let i = 0; i < 3; i++) try { return 1 } finally { if (i < 9) continue } return 2", "2")]
    public async Task Values_are_JavaScripts(string body, string expected)
    {
        var source = $"() => String((() => {{ {body} }})())";
        Assert.Equal(expected, await Js.Value(source, Js.Patient with { CompileHotCode = false }));
        CompilePolicy.Timing = CompileTiming.All;
        Assert.Equal(expected, await Js.Value(source));
    }
}
