using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Jailed.HostValues;

/// <summary>
/// How the values of one runtime type are shown under the host's SerializerOptions, where they have one declared type.
/// What comes out needs no options any more: it is a leaf, or a host object that presents its own parts.
/// </summary>
/// <param name="Show">Gives what the script gets. Null if the value goes as it is.</param>
/// <param name="RunsHostCode">Whether showing it does.</param>
internal sealed record Presentation(Func<HostCall, object, object?>? Show, bool RunsHostCode = false)
{
    private static readonly Presentation AsItIs = new(Show: null);
    private static readonly ConditionalWeakTable<Serializer, ConcurrentDictionary<(Type, Type), Presentation>> Known = [];

    /// <summary>For an argument, a global or a result. Without options, it is the value itself.</summary>
    public static object? Of(HostCall call, object? value) =>
        call.Serializer is null ? value : Of(call, value, typeof(object));

    public static object? Of(HostCall call, object? value, Type declared) => Of(call, Reading.Stored(value), declared).Value;

    public static Reading Of(HostCall call, in Reading reading, Type declared)
    {
        var value = reading.Boxed;
        if (For(call, value, declared).Show is not { } show) return reading;
        return Made(show(call, value!), reading.Origin);
    }

    public static Presentation For(HostCall call, object? value, Type declared)
    {
        if (value is null or HostObject || value == HostObject.End) return AsItIs;
        var (known, types) = (Known.GetOrCreateValue(call.Serializer!), (declared, value.GetType()));
        return known.TryGetValue(types, out var found) ? found : known[types] = Learn(call, declared, value.GetType());
    }

    /// <summary>Has the serializer write a value. The output is the script's memory.</summary>
    public static Reading Convert(HostCall call, JsonSlot slot, object? value)
    {
        var work = (Slot: slot, Value: value, Most: call.Settings.MemoryLimit);
        var json = call.Run(work, static work => work.Slot.Write(work.Value, work.Most))
            ?? throw call.OverMemory("The output of a converter");
        return Made(HostJson.Parse(call, json.Span, JsonSlot.Name), Origin.Computed);
    }

    /// <summary>Whether the serializer writes the type whole, and so decides what it is to a script.</summary>
    public static bool IsConverted(Serializer serializer, HostType type) => serializer.HasConverter(type.Type)
        || type.Type.IsEnum
        || (Serializer.IsNumber(type.Type) && serializer.Options.NumberHandling.HasFlag(JsonNumberHandling.WriteAsString))
        || (HasContract(type) && serializer.ContractOf(type.Type).Info.Kind == JsonTypeInfoKind.None);

    /// <summary>Whether its members are those of its contract. The other kinds keep their forms.</summary>
    public static bool HasContract(HostType type) => type.Kind.Members == MemberUse.Own
        && (type.Form == HostForm.Record || type.Kind.Item is not null)
        && !type.Type.IsAssignableTo(typeof(ITuple));

    private static Reading Made(object? shown, Origin origin) =>
        new(shown is string ? Origin.Made : origin == Origin.Number ? Origin.Stored : origin, shown);

    private static Presentation Learn(HostCall call, Type declared, Type runtime) =>
        call.Prepare(() => Choose(call.Serializer!, declared, runtime));

    private static Presentation Choose(Serializer serializer, Type declared, Type runtime)
    {
        var actual = HostType.Of(runtime);
        if (actual.Form == HostForm.Hidden) return AsItIs;
        var type = HostType.Of(TypeToShow(serializer, declared, actual));
        if (IsConverted(serializer, type))
        {
            var contract = serializer.ContractOf(type.Type);
            var runsHostCode = Serializer.IsHostCode(contract.Info.Converter);
            return new((call, value) => Convert(call, contract.Slot, value).Value, runsHostCode);
        }

        if (runtime == typeof(JailExposure)) return new((call, value) => SerializedRecord.Of(call, (JailExposure)value));
        if (actual.Form is HostForm.Scalar or HostForm.Date or HostForm.Bytes or HostForm.Any or HostForm.Unreadable) return AsItIs;
        if (actual.Form == HostForm.Optional)
        {
            return new((call, value) => Of(call, actual.Open(call, value), actual.Kind.Item!), RunsHostCode: true);
        }

        if (HasContract(type))
        {
            var layout = SerializedLayout.Of(serializer, type.Type, actual);
            return new((_, value) => new Presented(new SerializedRecord(value, layout), null));
        }

        var isDeclaredAlike = type.Form == actual.Form || (type.Form == HostForm.Sequence && actual.Form == HostForm.Array);
        var item = (isDeclaredAlike ? type : actual).Kind.Item ?? typeof(object);
        var renamed = actual.Form is HostForm.Dictionary or HostForm.Array ? RenamedDictionary.For(serializer, actual) : null;
        if (renamed is null) return new((call, value) => new Presented((HostObject)actual.Open(call, value)!, item));
        return new((_, value) => new Presented(renamed.Open(value), actual.Form == HostForm.Dictionary ? item : renamed.ValueType));
    }

    /// <summary>The API writes a value as its declared type, or else as the nearest type that it has rules for.</summary>
    private static Type TypeToShow(Serializer serializer, Type declared, HostType actual)
    {
        if (declared != typeof(object) && serializer.HasConverter(declared)) return declared;
        declared = Nullable.GetUnderlyingType(declared) ?? declared;
        if (!HostType.IsOpen(declared) && declared.IsAssignableFrom(actual.Type)) return declared;
        var own = KnownTypes.WithoutProxy(actual.Type);
        List<Type> ancestors = [];
        for (var level = own; level is not null && level != typeof(object); level = level.BaseType) ancestors.Add(level);
        if (ancestors.Find(serializer.HasConverter) is { } converted) return converted;
        if (!HasContract(actual)) return own;
        return ancestors.Concat(own.GetInterfaces()).FirstOrDefault(IsPolymorphic) ?? own;

        bool IsPolymorphic(Type type) => !TypeNames.IsFramework(type) && (type == own || serializer.CanDescribe(type))
            && serializer.ContractOf(type).Info.PolymorphismOptions is not null;
    }
}
