using System.Text.Json.Nodes;

namespace Jailed.Tests.HostValues;

public sealed class GlobalsTestsInProcess : GlobalsTests;

public abstract class GlobalsTests : HostValueTests
{
    private JailedFunction Sum => JailedFunction.Compile("() => rate + Base", ["rate", "Base"], Options);

    [Fact]
    public async Task Globals_come_from_any_object_or_dictionary()
    {
        object[] forms =
        [
            new { rate = 1, Base = 2 }, new { Rate = 1, Base = 2 }, new Dictionary<string, int> { ["rate"] = 1, ["Base"] = 2 },
            new System.Collections.Hashtable { ["rate"] = 1, ["Base"] = 2 }, Json("{'rate':1,'Base':2}"), new JsonObject { ["rate"] = 1, ["Base"] = 2 },
        ];
        var sum = Sum;
        foreach (var globals in forms.Concat(forms))
        {
            Assert.Equal(3.0, await sum.InvokeAsync(null, globals));
        }
    }

    [Fact]
    public async Task A_missing_or_undeclared_global_is_named()
    {
        (object Globals, string Mention)[] cases =
        [
            (null, "'rate'"), (new { rate = 1 }, "'Base'"), (new { rate = 1, Base = 2, extra = 3 }, "'extra'"), (Json("{'rate':1}"), "'Base'"),
            (new Dictionary<string, int> { ["rate"] = 1, ["other"] = 2 }, "'other'"), (new[] { 1 }, "Int32[]"), ("text", "String"),
        ];
        foreach (var (globals, mention) in cases)
        {
            Assert.Contains(mention, (await Assert.ThrowsAsync<ArgumentException>(() => Sum.InvokeAsync(null, globals))).Message);
        }
    }

    [Fact]
    public async Task An_unused_global_is_not_read()
    {
        Assert.Equal(1.0, await JailedFunction.Compile("() => used", ["used", "broken"], Options).InvokeAsync(null, new Globals()));
        var error = await Assert.ThrowsAsync<JailScriptException>(() => JailedFunction.Compile("() => broken", ["used", "broken"], Options).InvokeAsync(null, new Globals()));
        Assert.IsType<NotSupportedException>(error.InnerException);
    }

    private sealed class Globals
    {
        public int Used => 1;

        public int Broken => throw new NotSupportedException();
    }
}
