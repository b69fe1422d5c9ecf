using Jailed.Rewriter;

namespace Jailed.Globals;

/// <summary>The free names that one function may use: its built-ins and the host's globals.</summary>
internal sealed class GlobalPolicy(BuiltInRestrictions builtIns, IReadOnlyList<string> declared) : IGlobalPolicy
{
    private readonly HashSet<string> _declared = [.. declared];

    public IEnumerable<string> Names => declared.Concat(builtIns.Names());

    public bool IsDeclared(string name) => _declared.Contains(name);

    public bool IsPermitted(string name) => builtIns.Permits(name);

    public bool IsMemberPermitted(string name, string member) =>
        member is "prototype" or "name" or "length" || builtIns.Keeps(name, member);

    public bool MayBeProbed(string name) => GlobalNames.MayBeProbed(name);

    public string? RefusalOf(string name) => GlobalNames.RefusalOf(name);
}
