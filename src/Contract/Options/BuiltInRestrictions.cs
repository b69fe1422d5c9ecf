namespace Jailed;

/// <summary>The built-ins that a host has narrowed, each with the members that stay. One with no member is left out.</summary>
internal sealed record BuiltInRestrictions(IReadOnlyDictionary<string, string[]> Kept)
{
    public static readonly BuiltInRestrictions None = new(new Dictionary<string, string[]>());

    public bool IsEmpty { get; } = Kept.Count == 0;

    public bool LeavesOut(string name) => !IsEmpty && Kept.GetValueOrDefault(name) is [];

    /// <summary>The members that a built-in was narrowed to, or null.</summary>
    public string[]? MembersOf(string name) => !IsEmpty && Kept.GetValueOrDefault(name) is [_, ..] members ? members : null;

    public bool Keeps(string owner, string member) => IsEmpty || Kept.GetValueOrDefault(owner)?.Contains(member) != false;
}
