using Jint;
using Jint.Runtime.Environments;

namespace Jailed.Engines;

/// <summary>Names in a fixed order, with their hashes.</summary>
internal sealed class Layout(IEnumerable<string> names) : ISharedBetweenCalls
{
    public Key[] Names { get; } = [.. names.Select(name => (Key)name)];

    /// <summary>For a scope: its variables before any is initialized.</summary>
    public Binding[] Bindings { get; private init; } = [];

    public static Layout OfScope(IReadOnlyList<(string Name, bool IsConstant)> variables) => new(variables.Select(each => each.Name))
    {
        Bindings = [.. variables.Select(each => new Binding(null!, false, mutable: !each.IsConstant, strict: each.IsConstant))],
    };
}
