using Jailed.Tests.Platform;
using Jailed.Tests.Support;

namespace Jailed.Tests.Npm;

/// <summary>Real packages, which the test registry serves from fixtures/packages, give what they gave in Node.</summary>
[Collection(nameof(TestRegistry))]
public sealed class PopularPackageTests(TestRegistry registry)
{
    [NodeFact]
    public async Task Each_use_gives_what_Node_gives()
    {
        registry.PublishInstalled(NeedsNode.PopularModules);
        var uses = Repository.Read("fixtures", "packages", "uses.txt");

        // One bundle serves all, since npm takes seconds for each.
        var all = $"attempt => [{string.Join(',', SameAsNodeTests.CasesIn(uses).Select(use => use.Source))}]";
        var bundle = await new JailPackages(registry.Options).BundleAsync(all);
        await using var pool = new JailWorkerPool(new() { Size = 1 });
        foreach (var workers in new[] { null, pool }) await SameAsNodeTests.CheckText(uses, Js.Patient with { Bundle = bundle, Workers = workers });
    }
}
