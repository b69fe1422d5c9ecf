using System.Collections.Frozen;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Jailed.HostValues;

/// <summary>The globals that one function declares. It matches them to what each call passes, without reading a value.</summary>
internal sealed class DeclaredGlobals(IReadOnlyList<string> names)
{
    private const string Parameter = "globals";
    private readonly HashSet<string> _names = [.. names];
    private ConditionalWeakTable<Type, FrozenDictionary<string, DataMember>>? _membersByType;

    public IReadOnlyList<string> Names => names;

    /// <exception cref="ArgumentException">A global is undeclared or missing.</exception>
    public BoundGlobals Bind(object? globals)
    {
        if (globals is null)
        {
            return _names.Count == 0 ? default : throw Missing(names[0]);
        }

        if (_membersByType is not null && _membersByType.TryGetValue(globals.GetType(), out var known))
        {
            return new(globals, known);
        }

        if (globals is JsonElement { ValueKind: JsonValueKind.Object } json)
        {
            RequireExactly(json.EnumerateObject().Select(property => property.Name));
            return new(globals, null);
        }

        var type = HostType.Of(globals.GetType());
        var source = type.Form == HostForm.Dictionary ? (HostObject)type.Open(HostCall.Unlimited, globals)! : null;
        if (source is HostDictionary { Access: var access })
        {
            RequireEntries(access, globals);
            return new(globals, access);
        }

        // An object whose keys vary may still be meant for its properties.
        var hasMembers = type.Kind.Members != MemberUse.None;
        if (source is not (null or HostOpaque) && source.Keys(HostCall.Unlimited) is var keys && (!hasMembers || _names.SetEquals(keys)))
        {
            RequireExactly(keys);
            return new(globals, source);
        }

        if (!hasMembers)
        {
            throw Misuse("The globals must be an object with properties, a dictionary or a JSON object, "
                + $"and this {TypeNames.Of(type.Type)} is none of them.");
        }

        var members = Match(type);
        if (source is null) LazyInitializer.EnsureInitialized(ref _membersByType).AddOrUpdate(type.Type, members);
        return new(globals, members);
    }

    private FrozenDictionary<string, DataMember> Match(HostType type)
    {
        var members = new Dictionary<string, DataMember>();
        foreach (var member in type.Members)
        {
            members[_names.Contains(member.ClrName) ? member.ClrName : member.Name] = member;
        }

        RequireExactly(members.Keys);
        return members.ToFrozenDictionary();
    }

    private void RequireEntries(DictionaryAccess access, object dictionary)
    {
        var matches = access.Count(dictionary) == _names.Count;
        for (var i = 0; matches && i < names.Count; i++)
        {
            matches = access.KeyFor(names[i]) is { } key && access.Contains(dictionary, key);
        }

        if (!matches)
        {
            RequireExactly(access.Keys(dictionary).Select(key => Scalars.KeyText(key) ?? TypeNames.Of(key.GetType())));
        }
    }

    private void RequireExactly(IEnumerable<string> given)
    {
        var missing = new HashSet<string>(_names);
        foreach (var name in given)
        {
            if (!_names.Contains(name))
            {
                var declared = _names.Count == 0 ? "none" : string.Join(", ", names);
                throw Misuse($"The global '{name}' was passed but not declared. Declared: {declared}.");
            }

            missing.Remove(name);
        }

        if (missing.Count > 0)
        {
            throw Missing(names.First(missing.Contains));
        }
    }

    private static ArgumentException Missing(string name) => Misuse($"The global '{name}' was declared but not passed.");

    private static ArgumentException Misuse(string message, string parameter = Parameter) => new(message, parameter);
}

/// <summary>One call's globals, known to hold exactly the declared names.</summary>
internal readonly struct BoundGlobals(object source, object? access)
{
    /// <summary>The value as the call shows it.</summary>
    public object? Read(HostCall call, string name) =>
        Presentation.Of(call, call.Run((globals: this, name), static at => at.globals.Read(at.name)));

    /// <summary>Runs the host's getter or indexer, and lets its exception through.</summary>
    public object? Read(string name) => access switch
    {
        FrozenDictionary<string, DataMember> members => members[name].GetValue(source),
        DictionaryAccess entries => entries.KeyFor(name) is { } key && entries.TryGet(source, key, out var value) ? value : null,
        HostObject keyed => keyed.Read(HostCall.Unlimited, name).Boxed,
        _ => ((JsonElement)source).GetProperty(name),
    };
}
