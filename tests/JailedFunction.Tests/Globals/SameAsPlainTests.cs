using Jailed.Tests.Support;

namespace Jailed.Tests.Globals;

public sealed class SameAsPlainTests
{
    public static TheoryData<string> Expressions => [.. File.ReadLines(Repository.PathOf("fixtures", "same-as-plain.txt")).Where(line => line[0] != '#')];

    [Theory]
    [MemberData(nameof(Expressions))]
    public async Task Guards_and_checkpoints_change_nothing(string expression)
    {
        var source = Js.Observing(expression);
        Assert.Equal(Js.Plain(source), await Js.Value(source));
    }
}
