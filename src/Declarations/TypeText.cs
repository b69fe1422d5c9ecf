using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Jailed.HostValues;
using Jailed.Rewriter;

namespace Jailed.Declarations;

/// <summary>TypeScript's syntax. The names of members, parameters and enum values pass through here, so that they stay names.</summary>
internal static class TypeText
{
    /// <summary>Asks <see cref="Scalars.ToPlain"/> what the least and the greatest values of a type become.</summary>
    public static string Scalar(Type type, Aliases aliases)
    {
        if (type.IsEnum)
        {
            var names = Enum.GetNames(type);
            return names.Length == 0 || type.IsDefined(typeof(FlagsAttribute), inherit: false)
                ? "string"
                : aliases.NameOf(type, "", () => string.Join(" | ", names.Select(Literal)));
        }

        object?[] samples =
            type.IsValueType ? [RuntimeHelpers.GetUninitializedObject(type), type.GetField(nameof(int.MaxValue))?.GetValue(null)]
            : type == typeof(DBNull) ? [DBNull.Value]
            : [""];
        return string.Join(" | ", samples.OfType<object>().Select(Primitive).Distinct());
    }

    /// <summary>Only an enum's output can be known without knowing its converter.</summary>
    public static string Converted(Serializer serializer, Type type, Aliases aliases)
    {
        if (!type.IsEnum) return "any";
        var (slot, call) = (serializer.ContractOf(type).Slot, HostCall.Unlimited);
        var values = Enum.GetValues(type).Cast<object>().Select(value => Presentation.Convert(call, slot, value).Value).ToList();
        if (values.Count > 0 && values.TrueForAll(value => value is double)) return "number";
        if (values.Count == 0 || !values.TrueForAll(value => value is string)) return "any";
        return type.IsDefined(typeof(FlagsAttribute), inherit: false)
            ? "string"
            : aliases.NameOf(type, "", () => string.Join(" | ", values.Cast<string>().Distinct().Select(Literal)));
    }

    /// <summary>One type of a union, with the key that tells it from the others.</summary>
    public static string Derived(string type, JsonPolymorphismOptions choices, object? discriminator)
    {
        var value = discriminator is null ? "undefined" : JsonSerializer.Serialize(discriminator);
        var key = Property(choices.TypeDiscriminatorPropertyName, value, isReadOnly: true, isOptional: discriminator is null);
        return $"({type}) & {{ {key} }}";
    }

    public static string Property(string name, string type, bool isReadOnly, bool isOptional = false) =>
        $"{(isReadOnly ? "readonly " : "")}{(IsPlainWord(name) ? name : Literal(name))}{(isOptional ? "?" : "")}: {type};";

    public static string Block(IEnumerable<string> lines) =>
        string.Join('\n', lines) is { Length: > 0 } body ? $"{{\n{Indent(body)}\n}}" : "{}";

    public static string List(string item, bool isReadOnly) => $"{(isReadOnly ? "Readonly" : "")}Array<{item}>";

    public static string Dictionary(string value, bool isReadOnly) => $"{{ {(isReadOnly ? "readonly " : "")}[key: string]: {value} }}";

    public static string Or(string type, string other) => type is "any" or "unknown" || type == other ? type : $"{Operand(type)} | {other}";

    public static string Awaitable(string type) => Or(type, $"Promise<{type}>");

    public static string Indent(string text) => "  " + text.Replace("\n", "\n  ", StringComparison.Ordinal);

    /// <summary>The host's names if JavaScript allows them as parameters, and otherwise numbered ones.</summary>
    public static string[] ParameterNames(IEnumerable<string> wanted)
    {
        var taken = new HashSet<string>();
        return [.. wanted.Select((name, index) =>
        {
            name = IsPlainWord(name) && Identifiers.IsBindable(name) ? name : $"arg{index + 1}";
            while (!taken.Add(name)) name += "_";
            return name;
        })];
    }

    // The arrow of a function type would take the rest of a union as its result.
    private static string Operand(string type) => type.StartsWith('(') ? $"({type})" : type;

    private static string Literal(string text) => JsonSerializer.Serialize(text);

    private static bool IsPlainWord(string name) =>
        name is [not (>= '0' and <= '9'), ..] && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '$');

    private static string Primitive(object sample) => Scalars.ToPlain(sample) switch
    {
        null => "null",
        bool => "boolean",
        double => "number",
        BigInteger => "bigint",
        _ => "string",
    };
}
