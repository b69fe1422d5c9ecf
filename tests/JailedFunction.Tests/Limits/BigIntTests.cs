using Jailed.Tests.Support;

namespace Jailed.Tests.Limits;

public sealed class BigIntTests
{
    [Theory]
    [InlineData("a[0] = digits")]
    [InlineData("a['0'] = { valueOf: () => digits }")]
    [InlineData("[a[0]] = [digits]")]
    [InlineData("Reflect.set(a, 0, digits)")]
    [InlineData("Object.defineProperty(a, 0, { value: digits })")]
    [InlineData("Object.assign(a, [digits])")]
    [InlineData("Array.prototype.fill.call(a, digits)")]
    [InlineData("a.fill(digits)")]
    [InlineData("a.set([digits])")]
    [InlineData("a.with(0, digits)")]
    [InlineData("a.map(() => digits)")]
    [InlineData("BigUint64Array.of(digits)")]
    [InlineData("new BigUint64Array([digits])")]
    [InlineData("new DataView(a.buffer).setBigInt64(0, digits)")]
    [InlineData("BigInt(digits)")]
    [InlineData("BigInt.asIntN(8, digits)")]
    [InlineData("1n < digits")]
    [InlineData("digits == 1n")]
    public async Task Every_way_to_parse_digits_has_the_same_bound(string use)
    {
        Task<object> With(int length) => Js.Value(
            $"() => {{ const a = new BigInt64Array(1), digits = '1'.padStart({length}, '0'); try {{ {use}; return 'done' }} catch (e) {{ return e.name }} }}");
        Assert.Equal(["done", "RangeError"], [await With(39_457), await With(39_458)]);
    }

    [Fact]
    public async Task The_bound_is_not_on_numbers() =>
        Assert.Equal(7.0, await Js.Value("() => new Float64Array(1).fill('7'.padStart(1e5))[0]"));
}
