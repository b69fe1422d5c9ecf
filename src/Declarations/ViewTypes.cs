using System.Reflection;
using System.Text.Json.Nodes;
using Jailed.HostValues;

namespace Jailed.Declarations;

/// <summary>The TypeScript type of what the host gives to a script, for each <see cref="HostForm"/>.</summary>
internal sealed class ViewTypes(Aliases aliases, bool isWritable)
{
    // The runtime type behind one of these could be of any kind.
    private static readonly Type[] Open = [typeof(object), typeof(ValueType), typeof(Enum), typeof(Delegate), typeof(MulticastDelegate)];

    public InputTypes Inputs => field ??= new(aliases, this);

    /// <summary>A global or an argument, given as a type or as a value.</summary>
    public string OfGiven(object? given, bool isGlobal) => given switch
    {
        null => "any",
        Type type => Of(Annotated.Given(type), isGlobal),
        JailExposure { Shape: var shape } =>
            aliases.NameOf(shape.Type.Type, Role("Exposure"), () => Members(shape.Type.Type, shape), shape),
        Delegate function when HostType.Of(function.GetType()).Form == HostForm.Function => Function(new(function.GetType()), function),
        _ => Of(new(given.GetType()), isGlobal),
    };

    public string Of(Annotated value, bool isGlobal = false) =>
        value.IsNullable ? TypeText.Or(NotNull(value, isGlobal), "null") : NotNull(value, isGlobal);

    private string NotNull(Annotated value, bool isGlobal)
    {
        var type = value.Type;
        if (Open.Contains(type) || type.IsAssignableTo(typeof(JsonNode))) return "any";

        var host = Surface.Of(type);
        return host.Form switch
        {
            HostForm.Hidden => "undefined",
            HostForm.Any => "any",
            HostForm.Scalar => TypeText.Scalar(type, aliases),
            HostForm.Date => "Date",
            HostForm.Bytes => "Uint8Array",
            HostForm.Promise => $"Promise<{(host.Kind.Item is { } result ? Of(value.Part(result)) : "void")}>",
            HostForm.Record when isGlobal && Surface.Methods(type, host.AsGlobal).Any() =>
                aliases.NameOf(type, Role("Global"), () => Members(type, host.AsGlobal)),
            HostForm.Record => aliases.NameOf(type, Role(""), () => Members(type, host.AsData)),
            _ when Aliases.IsInline(type) => Structure(value, host),
            _ => aliases.NameOf(type, Role(""), () => Structure(new(type), host)),
        };
    }

    private string Role(string role) => isWritable ? "Writable" + role : role;

    private string Structure(Annotated value, HostType host)
    {
        var isReadOnly = !isWritable || !host.Kind.TakesWrites;
        var (rank, item) = value.Type.IsArray ? (value.Type.GetArrayRank(), value.Type.GetElementType()) : (1, host.Kind.Item);
        var structure = host.Form switch
        {
            HostForm.Function => Function(value, null),
            HostForm.Dictionary => TypeText.Dictionary(Item(), isReadOnly),
            HostForm.Stream => $"AsyncIterable<{Item()}>",
            _ => Enumerable.Range(0, rank).Aggregate(Item(), (rows, _) => TypeText.List(rows, isReadOnly)),
        };

        return host.AsData.Callable.Count == 0 ? structure : $"{structure} & {Members(value.Type, host.AsData)}";

        string Item() => Of(value.Part(item ?? typeof(object)));
    }

    private string Members(Type type, ObjectShape shape)
    {
        var data = Surface.Data(type, shape.Data)
            .Select(entry => TypeText.Property(entry.Member.Name, Of(entry.Type), isReadOnly: !TakesWrites(entry.Member)));
        var methods = Surface.Methods(type, shape)
            .Select(overloads => TypeText.Property(overloads.Key, Overloads(new(type), [.. overloads.Distinct()]), isReadOnly: true));
        return TypeText.Block(data.Concat(methods));

        // A script that may write gets a copy of an anonymous object.
        bool TakesWrites(DataMember member) => isWritable && (shape.Type.IsAnonymous || shape.WhyReadOnly(member) is null);
    }

    private string Overloads(Annotated owner, MethodInfo[] overloads) => overloads is [var only]
        ? $"({Inputs.Parameters(owner, only)}) => {Result(owner, only)}"
        : TypeText.Block(overloads.Select(method => $"({Inputs.Parameters(owner, method)}): {Result(owner, method)};"));

    private string Function(Annotated type, Delegate? instance)
    {
        var invoke = type.Type.GetMethod(nameof(Action.Invoke))!;
        return $"({Inputs.Parameters(type, invoke, instance)}) => {Result(type, invoke)}";
    }

    private string Result(Annotated owner, MethodInfo method) =>
        method.ReturnType == typeof(void) ? "void" : Of(owner.Slot(method.ReturnParameter));
}
