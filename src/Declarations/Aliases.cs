using Jailed.HostValues;

namespace Jailed.Declarations;

/// <summary>The named types of one file. A name is given at once and defined later, which is what lets types refer to each other.</summary>
internal sealed class Aliases
{
    public const string Main = "Main";
    public const string AsyncMain = "AsyncMain";

    private const int MaxCount = 5000;
    private const int MaxGenericDepth = 8;
    private const int MaxNameLength = 80;

    // An alias must not hide a type that the file itself uses.
    private readonly HashSet<string> _taken =
        [Main, AsyncMain, "Array", "AsyncIterable", "Date", "Promise", "ReadonlyArray", "ReadonlySet", "Uint8Array"];
    private readonly Dictionary<(Type, string, object?), string> _names = [];
    private readonly Queue<(string Name, Func<string> Define)> _pending = [];

    /// <summary>
    /// Whether a type is spelled out where it is used, which keeps that place's annotations. Such a type cannot contain itself.
    /// </summary>
    public static bool IsInline(Type type) => type.IsArray || (type.IsGenericType && TypeNames.IsFramework(type));

    /// <summary>The name of a type in one role. <paramref name="variant"/> tells apart two shapes in the same role.</summary>
    public string NameOf(Type type, string role, Func<string> define, object? variant = null)
    {
        // A Node<T> with a Node<List<T>> in it leads to new types without end.
        if (GenericDepth(type) > MaxGenericDepth) return "any";
        if (_names.TryGetValue((type, role, variant), out var known)) return "Jailed." + known;
        if (_names.Count == MaxCount)
        {
            throw new ArgumentException(
                $"The declarations reach more than {MaxCount} types, among them {TypeNames.Of(type)}. Pass types made for scripts.");
        }

        var stem = Stem(type) + role;
        var name = stem;
        for (var number = 2; !_taken.Add(name); number++) name = stem + number;
        _pending.Enqueue((_names[(type, role, variant)] = name, define));
        return "Jailed." + name;
    }

    public IEnumerable<string> Define()
    {
        while (_pending.TryDequeue(out var alias)) yield return $"type {alias.Name} = {alias.Define()};";
    }

    // No keyword starts with a capital.
    private static string Stem(Type type)
    {
        var letters = TypeNames.IsAnonymous(type)
            ? "Data"
            : string.Concat(TypeNames.Of(type).Where(char.IsAsciiLetterOrDigit).Take(MaxNameLength));
        return letters is [var first, .. var rest] && char.IsAsciiLetter(first) ? char.ToUpperInvariant(first) + rest : "Type" + letters;
    }

    private static int GenericDepth(Type type) =>
        type.HasElementType ? 1 + GenericDepth(type.GetElementType()!)
        : type.GenericTypeArguments.Select(GenericDepth).DefaultIfEmpty(-1).Max() + (TypeNames.IsAnonymous(type) ? 0 : 1);
}
