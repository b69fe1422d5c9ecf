using System.Reflection;
using System.Runtime.CompilerServices;
using Jailed.HostValues;

namespace Jailed.Declarations;

/// <summary>The TypeScript type of what a script may give to the host, for each <see cref="TargetKind"/>.</summary>
internal sealed class InputTypes(Aliases aliases, ViewTypes views)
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
        var target = TargetType.Of(value.Type);
        return target.Kind switch
        {
            TargetKind.Any or TargetKind.JsonElement or TargetKind.JsonNode => "unknown",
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
        var (type, factory) = (target.Type, target.Object!);
        var constructed = factory.Parameters
            .Where(entry => entry.Name is not null)
            .Select(entry => (Name: entry.Name!, Type: new Annotated(type).Slot(entry.Parameter.Declaration), entry.Parameter.IsOptional));
        if (TypeNames.IsFramework(type) && type.IsAssignableTo(typeof(ITuple)))
        {
            return $"readonly [{string.Join(", ", constructed.Select(key => Of(key.Type)))}] | {views.Of(new(type))}";
        }

        var assigned =
            Surface.Data(type, factory.Setters).Select(entry => (entry.Member.Name, entry.Type, IsOptional: !entry.Member.IsRequired));
        return TypeText.Block(constructed.Concat(assigned)
            .DistinctBy(key => key.Name)
            .Select(key => TypeText.Property(key.Name, Of(key.Type), isReadOnly: true, key.IsOptional)));
    }
}
