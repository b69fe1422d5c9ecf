using Jailed.Globals;
using Jailed.Tests.Support;

namespace Jailed.Tests.Platform;

public sealed class ReachTests
{
    [Fact]
    public async Task No_native_and_no_refused_constructor_can_be_reached()
    {
        var roots = PlatformNames.Globals.Keys.Concat(PlatformNames.Modules.Select(name => $"require('{name}')")).Append("console");
        var names = await JailedFunction.Compile(
            $$"""
            () => {
              const seen = new Set([{{string.Join(", ", roots)}}]), names = [];
              for (const owner of seen) {
                if (Object(owner) !== owner) continue;
                if (typeof owner === 'function') names.push(Object.getOwnPropertyDescriptor(owner, 'name')?.value ?? '');
                seen.add(Object.getPrototypeOf(owner));
                for (const key of Reflect.ownKeys(owner)) {
                  const { value, get, set } = Object.getOwnPropertyDescriptor(owner, key);
                  seen.add(value).add(get).add(set);
                  try { seen.add(get?.call(owner)) } catch {}
                }
              }
              return names;
            }
            """,
            options: Js.Patient).InvokeAsync<string[]>();

        Assert.Contains("createHmac", names);
        Assert.DoesNotContain(names, name => name.StartsWith(NativeModule.Prefix, StringComparison.Ordinal));
        Assert.Empty(names.Intersect(["require", "eval", "Proxy", "WeakRef", "FinalizationRegistry", "SharedArrayBuffer"]));
    }

    [Theory]
    [InlineData("native/bytes")]
    [InlineData("node:native/bytes")]
    [InlineData("web/url")]
    [InlineData("node:../native/bytes")]
    public async Task The_names_of_the_platforms_own_files_find_nothing(string name)
    {
        Assert.Equal("JF4002", Assert.Single(JailedFunction.Check($"() => require('{name}')")).Code);
        var options = Js.Patient with { Modules = new Dictionary<string, string> { ["load"] = "module.exports = name => require(name)" } };
        Assert.Equal("MODULE_NOT_FOUND", await Js.Value($"() => {{ try {{ require('load')('{name}') }} catch (e) {{ return e.code }} }}", options));
    }

    [Fact]
    public async Task What_a_call_does_to_an_API_is_gone_in_the_next()
    {
        var function = JailedFunction.Compile(
            "() => { const had = [Buffer.mark, require('path').mark, globalThis.mark].join(); Buffer.mark = require('path').mark = globalThis.mark = 1; return had }",
            options: Js.Patient);
        Assert.Equal([",,", ",,"], [await function.InvokeAsync<string>(), await function.InvokeAsync<string>()]);
    }

    [Fact]
    public async Task An_error_inside_an_API_points_at_the_authors_line()
    {
        var error = await Js.Error<JailScriptException>("() => {\n  const size = -1;\n  return Buffer.alloc(size);\n}");
        Assert.Equal(("RangeError", 3), (error.Name, error.Line));
        Assert.DoesNotContain("platform", error.ScriptStack);
    }

    [Fact]
    public async Task A_Buffer_leaves_as_bytes_and_a_URL_as_text()
    {
        Assert.Equal([104, 105], Assert.IsType<byte[]>(await Js.Value("() => Buffer.from('hi')")));
        Assert.Equal("https://a.test/", await Js.Value("() => new URL('https://a.test')"));
    }

    [Theory]
    [InlineData("new Headers({ a: '1' })", "Headers")]
    [InlineData("new URLSearchParams('a=1')", "URLSearchParams")]
    [InlineData("new (class extends EventTarget {})()", "EventTarget")]
    public async Task What_would_leave_as_an_empty_object_is_refused(string value, string type) =>
        Assert.Contains(type, (await Js.Error<JailConversionException>($"() => ({{ value: {value} }})")).Message);
}
