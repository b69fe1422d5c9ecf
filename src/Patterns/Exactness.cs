namespace Jailed.Patterns;

/// <summary>
/// Tells whether .NET gives a pattern the matches and groups that JavaScript gives it. Both backtrack in the same order.
/// They differ over a turn of a repeat that matches nothing, a group that a later turn leaves out, and a reference to an
/// unset group, so a pattern is exact only where none of those can happen.
/// </summary>
internal static class Exactness
{
    public static bool Holds(PatternNode root) => !root.Has(IsDoubtful) && SurelySetAfter(root, 0) is not null;

    private static bool IsDoubtful(PatternNode node) => node switch
    {
        Repeat { Most: 0 } => true,
        Repeat repeat when repeat.Body.MayBeEmpty() => true,

        // .NET 10's emitted code loses its place on its stack when such a loop has run out of turns, and then matches wrongly.
        Repeat { IsLoop: true, IsLazy: true, Most: not Repeat.Unbounded } => true,

        // This would rest on how .NET undoes groups.
        Lookaround look when look.Has(part => part is CapturingGroup) => true,
        Lookaround { IsBehind: true } look => look.Body.Has(IsDoubtfulBackwards),
        _ => false,
    };

    /// <summary>From right to left, a lazy group can leave .NET's stack out of step. It makes such a group of an empty branch.</summary>
    private static bool IsDoubtfulBackwards(PatternNode node) =>
        node is BackReference or Repeat { Body: not OneOf } or Lookaround { Body: not OneOf } or Sequence { Items: [] };

    /// <summary>The groups that are set on every way through a node, a bit for each. Null if an unset one could matter.</summary>
    private static ulong? SurelySetAfter(PatternNode node, ulong? before)
    {
        if (before is not { } set) return null;
        switch (node)
        {
            case BackReference reference:
                return (set & Bit(reference.Number)) != 0 ? set : null;
            case CapturingGroup group:
                return SurelySetAfter(group.Body, set) | Bit(group.Number);
            case Choice choice:
                return choice.Branches.Aggregate((ulong?)ulong.MaxValue, (common, branch) => common & SurelySetAfter(branch, set));
            case Repeat repeat:
                if (SurelySetAfter(repeat.Body, set) is not { } after) return null;
                if (repeat.IsLoop && repeat.Has(part => part is CapturingGroup group && (after & Bit(group.Number)) == 0)) return null;
                return repeat.Least > 0 ? after : set;
            default:
                return node.Parts.Aggregate(before, (soFar, part) => SurelySetAfter(part, soFar));
        }
    }

    private static ulong Bit(int group) => 1UL << group;
}
