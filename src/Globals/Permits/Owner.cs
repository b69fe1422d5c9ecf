using System.Collections;

namespace Jailed.Globals;

/// <summary>One built-in object and a verdict for each of its members. A name that starts with @ is a well-known symbol.</summary>
/// <param name="name">How a script would spell it.</param>
internal sealed class Owner(string name) : IEnumerable<KeyValuePair<string, Verdict>>
{
    private readonly Dictionary<string, Verdict> _members = [];

    public string Name => name;

    public Verdict? this[string member] => _members.GetValueOrDefault(member);

    public void Add(Verdict verdict, string members)
    {
        foreach (var member in members.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)) _members.Add(member, verdict);
    }

    public void Add(GuardBody body, string members) => Add(Verdict.Guarded(body), members);

    public IEnumerator<KeyValuePair<string, Verdict>> GetEnumerator() => _members.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
