using System.Reflection;
using System.Text.Json.Nodes;
using Jailed.HostValues;

namespace Jailed.Declarations;

/// <summary>The TypeScript type of what the host gives to a script, for each <see cref="HostForm"/>.</summary>
internal sealed class ViewTypes(Aliases aliases, bool isWritable, Serializer? serializer)
{
    public InputTypes Inputs => field ??= new(aliases, this, serializer);

    /// <summary>A global or an argument, given as a type or as a value.</summary>
    public string OfGiven(object? given, bool isGlobal) => given switch
    {
        null => "any",
        Type type => Of(Annotated.Given(type), isGlobal),
        JailExposure { Shape: var shape } =>
            aliases.NameOf(shape.Type.Type, Role("Exposure"), () => Record(shape.Type.Type, shape), shape),
        Delegate function when HostType.Of(function.GetType()).Form == HostForm.Function => Function(new(function.GetType()), function),
        _ => Of(new(given.GetType()), isGlobal),
    };

    public string Of(Annotated value, bool isGlobal = false) =>
        value.IsNullable ? TypeText.Or(NotNull(value, isGlobal), "null") : NotNull(value, isGlobal);

    private string NotNull(Annotated value, bool isGlobal)
    {
        var type = value.Type;
        if (HostType.IsOpen(type) || type.IsAssignableTo(typeof(JsonNode))) return "any";
        var host = Surface.Of(type);
        if (serializer is not null && host.Form != HostForm.Hidden && Presentation.IsConverted(serializer, HostType.Of(type)))
        {
            return TypeText.Converted(serializer, type, aliases);
        }

        return host.Form switch
        {
            HostForm.Hidden => "undefined",
            HostForm.Any => "any",
            HostForm.Scalar => TypeText.Scalar(type, aliases),
            HostForm.Date => "Date",
            HostForm.Bytes => "Uint8Array",
            HostForm.Promise => $"Promise<{(host.Kind.Item is { } result ? Of(value.Part(result)) : "void")}>",
            HostForm.Optional => TypeText.Or(Of(value.Part(host.Kind.Item!)), "null"),
            HostForm.Unreadable => "unknown",
            _ when isGlobal && host.AsGlobal != host.AsData && Surface.Methods(type, host.AsGlobal).Any() =>
                aliases.NameOf(type, Role("Global"), () => Record(type, host.AsGlobal)),
            _ when host.Form == HostForm.Record || host.Kind.Members != MemberUse.None =>
                aliases.NameOf(type, Role(""), () => Record(type, host.AsData)),
            _ when Aliases.IsInline(type) => Structure(value, host),
            _ => aliases.NameOf(type, Role(""), () => Structure(new(type), host)),
        };
    }

    private string Role(string role) => isWritable ? "Writable" + role : role;

    private string Structure(Annotated value, HostType host)
    {
        var isReadOnly = !isWritable || !host.Kind.TakesWrites;
        if (serializer is not null && RenamedDictionary.For(serializer, host) is { } renamed)
        {
            return TypeText.Dictionary(Of(value.Part(renamed.ValueType)), isReadOnly);
        }

        var (rank, item) = value.Type.IsArray ? (value.Type.GetArrayRank(), value.Type.GetElementType()) : (1, host.Kind.Item);
        var structure = host.Form switch
        {
            HostForm.Function => Function(value, null),
            HostForm.Dictionary => TypeText.Dictionary(Item(), isReadOnly),
            HostForm.Stream => $"AsyncIterable<{Item()}>",
            _ => Enumerable.Range(0, rank).Aggregate(Item(), (rows, _) => TypeText.List(rows, isReadOnly)),
        };

        if (host.Kind.HasNames) structure += " & " + TypeText.Dictionary("any", isReadOnly: true);
        return host.AsData.Callable.Count == 0 ? structure : $"{structure} & {Members(value.Type, host.AsData)}";

        string Item() => Of(value.Part(item ?? typeof(object)));
    }

    private string Record(Type type, ObjectShape shape)
    {
        var contract = serializer is not null && Presentation.HasContract(shape.Type) ? serializer.ContractOf(type) : null;
        var isDynamic = shape.Type.Kind is { Item: not null, Members: not MemberUse.None };
        var isOpen = !shape.IsListed && (isDynamic || contract?.ExtensionData is not null);
        var members = contract is null ? Members(type, shape) : Serialized(contract, shape);
        if (isOpen) members += " & " + TypeText.Dictionary("any", !isWritable);
        if (shape.IsListed || contract?.Info.PolymorphismOptions is not { } choices) return members;
        var derived = choices.DerivedTypes.Select(choice =>
            TypeText.Derived(choice.DerivedType == type ? members : Of(new(choice.DerivedType)), choices, choice.TypeDiscriminator));
        var isOwnType = !type.IsAbstract && choices.DerivedTypes.All(choice => choice.DerivedType != type);
        return string.Join(" | ", isOwnType ? derived.Append(TypeText.Derived(members, choices, null)) : derived);
    }

    private string Serialized(Contract contract, ObjectShape shape)
    {
        var layout = SerializedLayout.Of(contract, shape);
        var data = layout.Members.Select(member => TypeText.Property(
            member.Name,
            member.IsConverted ? "any" : Of(Annotated.Of(member)),
            isReadOnly: !TakesWrites(shape, member.CanWrite),
            isOptional: member.IsConditional));
        return TypeText.Block(data.Concat(Methods(contract.Type, layout.AsData)));
    }

    private string Members(Type type, ObjectShape shape)
    {
        var data = Surface.Data(type, shape.Data)
            .Select(entry => TypeText.Property(entry.Member.Name, Of(entry.Type), isReadOnly: !TakesWrites(shape, entry.Member.CanWrite)));
        return TypeText.Block(data.Concat(Methods(type, shape)));
    }

    private IEnumerable<string> Methods(Type type, ObjectShape shape) => Surface.Methods(type, shape)
        .Select(overloads => TypeText.Property(overloads.Key, Overloads(new(type), [.. overloads.Distinct()]), isReadOnly: true));

    // A script that may write gets a copy of an anonymous object.
    private bool TakesWrites(ObjectShape shape, bool hasSetter) =>
        isWritable && (shape.Type.IsAnonymous || shape.WhyReadOnly(hasSetter) is null);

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
