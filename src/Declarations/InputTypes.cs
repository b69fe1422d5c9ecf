using System.Reflection;
using System.Runtime.CompilerServices;
using Jailed.HostValues;

namespace Jailed.Declarations;

/// <summary>The TypeScript type of what a script may give to the host, for each <see cref="TargetKind"/>.</summary>
internal sealed class InputTypes(Aliases aliases, ViewTypes views, Serializer? serializer)
{
    private const string Role = "Input";

    public string Of(Annotated value) => value.IsNullable ? TypeText.Or(NotNull(value), "null") : NotNull(value);

    /// <summary>
    /// The parameter list of a host's method. A delegate's <paramref name="instance"/> supplies the names that its lambda has.
    /// </summary>
    public string Parameters(Annotated owner, MethodInfo method, Delegate? instance = null)
    {
        var slots = method.GetParameters();
        var callable = HostMethod.TryCreate(method, optedIn: true)!;
        var parameters = Array.FindAll(callable.Parameters, parameter => !parameter.IsToken);
        var names = TypeText.ParameterNames(
            parameters.Select(parameter => instance is null ? parameter.Name : parameter.NameIn(instance, callable)));
        var lastRequired = Array.FindLastIndex(parameters, parameter => parameter is { IsOptional: false, RestElement: null });
        return string.Join(", ", parameters.Select((parameter, index) =>
        {
            var type = owner.Slot(slots[parameter.Position]);
            return parameter.RestElement is { } element ? $"...{names[index]}: {TypeText.List(Of(type.Part(element)), isReadOnly: false)}"
                : index > lastRequired ? $"{names[index]}?: {Of(type)}"
                : $"{names[index]}: {(parameter.IsOptional ? TypeText.Or(Of(type), "undefined") : Of(type))}";
        }));
    }

    private string NotNull(Annotated value)
    {
        var target = TargetType.Of(value.Type, serializer);
        var built = Built(value, target);
        return target.Parse is null ? built : TypeText.Or(built, "string");
    }

    private string Built(Annotated value, TargetType target)
    {
        return target.Kind switch
        {
            TargetKind.Json when target.Type.IsEnum => TypeText.Converted(serializer!, target.Type, aliases),
            TargetKind.Any or TargetKind.Json => "unknown",
            TargetKind.Optional => TypeText.Or(Of(value.Part(KnownTypes.OptionItemOf(target.Type)!)), "null"),
            TargetKind.Table => TypeText.List(TypeText.Dictionary("unknown", isReadOnly: true), isReadOnly: true),
            TargetKind.Scalar when Scalars.IsDate(target.Type) => "Date | string",
            TargetKind.Scalar => TypeText.Scalar(target.Type, aliases) is var scalar and not "bigint" ? scalar : "number | bigint",
            TargetKind.Other => views.Of(new(target.Type)),
            TargetKind.Object => aliases.NameOf(target.Type, Role, () => Record(target)),
            _ when Aliases.IsInline(target.Type) => Structure(value, target),
            _ => aliases.NameOf(target.Type, Role, () => Structure(new(target.Type), target)),
        };
    }

    private string Structure(Annotated value, TargetType target)
    {
        if (target.Collection is not { } collection) return Callback(value);

        var item = Of(value.Part(collection.ElementType));
        return HostType.Of(target.Type).Form == HostForm.Dictionary ? TypeText.Dictionary(item, isReadOnly: true)
            : $"{(collection.ElementType == typeof(byte) ? "Uint8Array | " : "")}{TypeText.List(item, isReadOnly: true)} "
                + $"| ReadonlySet<{item}>";
    }

    // The directions swap: the host supplies a callback's arguments, and takes its result.
    private string Callback(Annotated type)
    {
        var invoke = type.Type.GetMethod(nameof(Action.Invoke))!;
        var slots = Array.FindAll(invoke.GetParameters(), slot => slot.ParameterType != typeof(CancellationToken));
        var names = TypeText.ParameterNames(slots.Select(slot => slot.Name ?? ""));
        var parameters = names.Zip(slots, (name, slot) => $"{name}: {views.Of(type.Slot(slot))}");
        var returned = type.Slot(invoke.ReturnParameter);
        var task = AsyncAccess.ForTask(returned.Type);
        var result = task?.ItemType is { } awaited ? TypeText.Awaitable(Of(returned.Part(awaited)))
            : returned.Type == typeof(void) || task is not null ? "unknown" : Of(returned);
        return $"({string.Join(", ", parameters)}) => {result}";
    }

    private string Record(TargetType target)
    {
        var (type, keys) = (target.Type, target.Object!.Keys.DistinctBy(key => key.Name));
        if (TypeNames.IsFramework(type) && type.IsAssignableTo(typeof(ITuple)))
        {
            var items = keys.Where(key => key.Declaration is ParameterInfo).Select(TypeOf);
            return $"readonly [{string.Join(", ", items)}] | {views.Of(new(type))}";
        }

        var members = TypeText.Block(keys.Select(key => TypeText.Property(key.Name, TypeOf(key), isReadOnly: true, key.IsOptional)));
        var contract = serializer?.ContractOf(type);
        if (contract?.ExtensionData is not null) members += " & " + TypeText.Dictionary("unknown", isReadOnly: true);
        if (contract?.Info.PolymorphismOptions is not { } choices) return members;
        var derived = choices.DerivedTypes.Where(choice => choice.TypeDiscriminator is not null).Select(choice =>
            TypeText.Derived(choice.DerivedType == type ? members : Of(new(choice.DerivedType)), choices, choice.TypeDiscriminator));
        return string.Join(" | ", (type.IsAbstract ? derived : derived.Append(members)).DefaultIfEmpty("never"));

        string TypeOf(RecordKey key) => key.Declaration switch
        {
            ParameterInfo parameter => Of(new Annotated(type).Slot(parameter)),
            MemberInfo member => Of(Annotated.Of(member)),
            _ => "unknown",
        };
    }
}
