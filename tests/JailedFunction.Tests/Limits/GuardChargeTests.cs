using Jailed.Tests.Support;

namespace Jailed.Tests.Limits;

/// <summary>Compares what each guard charges with what its built-in really allocates.</summary>
public sealed class GuardChargeTests
{
    [Theory]
    [InlineData("'ab'", "v.repeat(4e6)")]
    [InlineData("''", "v.padStart(8e6, 'xy')")]
    [InlineData("'x'.repeat(2e5)", "v.concat(...new Array(40).fill(v))")]
    [InlineData("'x'.repeat(2e5)", "new Array(40).fill(v).join()")]
    [InlineData("'x'.repeat(3e3)", "v.replaceAll('x', v)")]
    [InlineData("'x'.repeat(3e3)", "v.replace(/x/g, () => v)")]
    [InlineData("'x'.repeat(2e5)", "String.raw({ raw: new Array(40).fill(v) })")]
    [InlineData("'x'.repeat(2e5)", "JSON.stringify(new Array(40).fill(v))")]
    [InlineData("'\\ufdfa'.repeat(4e5)", "v.normalize('NFKD')")]
    [InlineData("'€'.repeat(4e5)", "encodeURIComponent(v)")]
    [InlineData("'\"'.repeat(4e5)", "'a'.anchor(v)")]
    [InlineData("'€'.repeat(2e5)", "[...v]")]
    [InlineData("'[' + '{},'.repeat(1e5) + '0]'", "JSON.parse(v)")]
    [InlineData("2e6", "new Float64Array(v)")]
    [InlineData("16e6", "new ArrayBuffer(v)")]
    [InlineData("new ArrayBuffer(1)", "v.transfer(16e6)")]
    [InlineData("new Float64Array(1e6)", "[new Float64Array(v), v.toReversed()]")]
    [InlineData("new Uint8Array(2e6)", "v.toHex()")]
    [InlineData("new Uint8Array(1e5)", "Object.keys(v)")]
    [InlineData("new Uint8Array(1e5)", "Object.entries(v)")]
    [InlineData("new Array(2e6)", "v.fill(0)")]
    [InlineData("({ length: 1e6 })", "Array.from(v, () => 0)")]
    [InlineData("new Array(2e6)", "v.toReversed()")]
    [InlineData("new Array(1e5).fill(0)", "v.concat(...new Array(20).fill(v))")]
    public async Task A_guard_stops_what_would_not_fit_and_allows_what_does(string input, string operation)
    {
        var source = $"() => {{ const v = {input}; return typeof ({operation}) }}";
        var setUp = (await Js.Run($"() => {{ const v = {input} }}")).Profile.AllocatedBytes;
        var real = (await Js.Run(source)).Profile.AllocatedBytes - setUp;

        var tight = Math.Max(setUp + real / 12, 1 << 20);
        var stopped = await Js.Run(source, Js.Patient with { MemoryLimit = tight });
        var allowed = await Js.Run(source, Js.Patient with { MemoryLimit = setUp + 3 * real / 2 });

        Assert.Equal(JailErrorKind.Memory, stopped.Error?.Kind);
        Assert.InRange(stopped.Profile.AllocatedBytes, 0, 2 * tight);
        Assert.Null(allowed.Error);
    }
}
