using Jailed.Globals;

namespace Jailed;

/// <summary>
/// The built-ins that a function may use: globals, each whole or narrowed to some of its members, and modules such as
/// <c>node:crypto</c>. Immutable.
/// </summary>
public sealed class JailBuiltIns
{
    private static readonly HashSet<string> Known = [.. GlobalNames.Permitted, .. PlatformNames.Modules, .. PlatformNames.OfModules.Keys];
    private static readonly string[] Network = ["fetch", "node:http", "node:https"];
    private readonly Dictionary<string, HashSet<string>?> _globals;

    private JailBuiltIns(Dictionary<string, HashSet<string>?> globals) => _globals = globals;

    /// <summary>Every built-in that JailedFunction supports.</summary>
    public static JailBuiltIns Default { get; } = new(Known.ToDictionary(name => name, HashSet<string>? (_) => null));

    /// <summary>No built-in at all, as a start for <see cref="With"/>.</summary>
    public static JailBuiltIns None { get; } = new([]);

    /// <summary>
    /// The errors, <c>Number</c>, and the most used members of <c>console</c>, <c>Object</c>, <c>Promise</c>, <c>Date</c>,
    /// <c>Array</c> and <c>String</c>.
    /// </summary>
    public static JailBuiltIns Minimal => field ??= GlobalNames.Errors.Aggregate(None, (set, error) => set.With(error))
        .With("console", "log", "error", "warn")
        .With("Object", "keys", "values", "hasOwnProperty", "fromEntries", "assign", "create")
        .With("Promise", "all", "race", "resolve", "reject", "allSettled")
        .With("Date", "now", "parse", "UTC")
        .With("Array", "isArray", "from", "of")
        .With("Number")
        .With("String", "fromCharCode", "fromCodePoint", "raw");

    /// <summary>The permitted names.</summary>
    public IReadOnlyCollection<string> Names => _globals.Keys;

    /// <summary>Permits a built-in: whole, or with only the members given, as in <c>With("Math", "max")</c>.</summary>
    /// <exception cref="ArgumentException">There is no such built-in or member.</exception>
    public JailBuiltIns With(string name, params IEnumerable<string> members)
    {
        RequireKnown(name, nameof(name));
        HashSet<string> narrowed = [.. members];
        var isIndivisible = !GlobalNames.Permitted.Contains(name) || (PlatformNames.Globals.ContainsKey(name) && name != "fetch");
        if (narrowed.Count > 0 && isIndivisible) throw new ArgumentException($"'{name}' can only be permitted whole.", nameof(members));
        if (narrowed.FirstOrDefault(member => !HasMember(name, member)) is { } unknown)
        {
            throw new ArgumentException($"The built-in '{name}' has no member '{unknown}'.", nameof(members));
        }

        return new(new(_globals) { [name] = narrowed.Count == 0 ? null : narrowed });
    }

    /// <summary>Takes built-ins away. With <c>fetch</c> go <c>node:http</c> and <c>node:https</c>, which reach the same hosts.</summary>
    /// <exception cref="ArgumentException">There is no such built-in.</exception>
    public JailBuiltIns Without(params IEnumerable<string> names)
    {
        var globals = new Dictionary<string, HashSet<string>?>(_globals);
        foreach (var name in names.SelectMany(name => name == "fetch" ? Network : [name]))
        {
            globals.Remove(RequireKnown(name, nameof(names)));
        }

        return new(globals);
    }

    internal BuiltInRestrictions Restrictions => field ??= new(Known
        .Where(name => !_globals.TryGetValue(name, out var members) || members is not null)
        .ToDictionary(name => name, name => _globals.GetValueOrDefault(name)?.ToArray() ?? []));

    private static string RequireKnown(string name, string parameter) => Known.Contains(name)
        ? name
        : throw new ArgumentException(
            $"'{name}' is not a built-in that can be permitted{(GlobalNames.RefusalOf(name) is { } reason ? ": " + reason : "")}.",
            parameter);

    private static bool HasMember(string name, string member)
    {
        if (name == "console") return ScriptConsole.Methods.Any(method => method.Name == member);
        string[] holders = [name, "Object.prototype", GlobalNames.TypedArrays.Contains(name) ? "%TypedArray%" : name];
        var owners = name == "Intl" ? IntlPermits.Owners : PermitTable.Owners;
        return member is "prototype" or "BYTES_PER_ELEMENT"
            || owners.Any(owner => holders.Contains(owner.Name) && owner[member] is not null);
    }
}
