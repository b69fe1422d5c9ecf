using System.Reflection;
using Jailed.EngineBuilder;
using Mono.Cecil;

namespace Jailed.Tests.Runtime;

/// <summary>In these tests <c>Jint</c> is the stock package, as in an application that has its own.</summary>
public sealed class PrivateEngineTests
{
    [Theory]
    [InlineData("JailedFunction.Engine")]
    [InlineData("JailedFunction.Parser")]
    public void A_private_copy_shows_no_type(string name) => Assert.Empty(Assembly.Load(name).GetExportedTypes());

    [Theory]
    [InlineData("JailedFunction")]
    [InlineData("JailedFunction.Engine")]
    [InlineData("JailedFunction.Npm")]
    [InlineData("jailed")]
    public void Nothing_refers_to_the_stock_packages(string name) =>
        Assert.DoesNotContain(Assembly.Load(name).GetReferencedAssemblies(), other => other.Name is "Jint" or "Acornima");

    [Fact]
    public void The_applications_own_Jint_keeps_its_built_ins_and_its_zones()
    {
        JailedFunction.Compile("() => 1");
        using var engine = new Jint.Engine();
        Assert.Equal("+09:00", engine.Evaluate("Temporal.ZonedDateTime.from('2020-01-01[Asia/Tokyo]').offset").ToString());
        Assert.Equal("50000", engine.Evaluate("BigInt('9'.repeat(50000)).toString().length").ToString());
    }

    [Theory]
    [InlineData("Jint.Gone::Method()", null, "str", "has no target")]
    [InlineData("Jint.Runtime.TypeConverter::TryStringToBigInt(String)", null, "str", "has no target")]
    [InlineData(null, "00000000", "str", "has changed")]
    [InlineData(null, null, "text", "does not have")]
    public void A_hook_that_no_longer_fits_fails_the_build(string? target, string? fingerprint, string passes, string problem)
    {
        var good = HookTable.Hooks[0];
        using var jint = ModuleDefinition.ReadModule(typeof(Jint.Engine).Assembly.Location);
        var problems = new HookWeaver(jint).Insert([new Before(good.Name, target ?? good.Target, fingerprint ?? good.Fingerprint, passes)]);
        Assert.Contains(problem, Assert.Single(problems));
    }
}
