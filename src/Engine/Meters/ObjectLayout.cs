using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Jailed.HostValues;
using Jint;
using Jint.Native;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interpreter;

namespace Jailed.Engines;

/// <summary>The size of a type's instances, and code that shows their references to a <see cref="HeapWalker"/>.</summary>
internal sealed record ObjectLayout(int Size, int ElementSize, Action<object, HeapWalker>? Visit)
{
    private const BindingFlags DeclaredFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
    private const int HeaderSize = 16;
    /// <summary>
    /// The layers whose objects are a call's own memory, unless they are marked otherwise. No other may hold a
    /// JavaScript value, and a test sees to that.
    /// </summary>
    public static readonly string[] ScriptLayers = ["Jailed.Engines", "Jailed.Globals", "Jailed.Execution"];

    private static readonly ConcurrentDictionary<Type, ObjectLayout> Layouts = new();

    public static ObjectLayout Of(Type type) => Layouts.GetOrAdd(type, Create);

    private static ObjectLayout Create(Type type)
    {
        if (type.IsAssignableTo(typeof(Delegate))) return new(64, 0, (value, walker) => walker.Add(((Delegate)value).Target));
        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ConditionalWeakTable<,>))
        {
            return new(64, 0, WeakTableVisit(type));
        }

        if (type.IsSZArray) return ForArray(type.GetElementType()!);
        var isHostObject = type.IsAssignableTo(typeof(HostObject));
        if (!isHostObject && !IsScriptState(type)) return new(0, 0, null);

        var fields = FieldsOf(type).ToArray();
        var size = Math.Max(24, (HeaderSize + fields.Sum(field => SizeOf(field.FieldType)) + 7) & ~7);

        // A view keeps its host object alive, but what that refers to is the host's, unless it says otherwise.
        if (isHostObject) return new(size, 0, (source, walker) => walker.Add(((HostObject)source).Memory));
        var paths = fields
            .Where(field => !type.IsAssignableTo(typeof(IHoldsHostData)) || IsScriptSide(field))
            .SelectMany(PathsToReferences)
            .ToArray();
        return new(size, 0, paths.Length == 0 ? null : FieldVisits.OfObject(type, paths));
    }

    /// <summary>False for what is shared between calls, what is the host's, and Jint's pools, which hold only stale values.</summary>
    private static bool IsScriptState(Type type)
    {
        if (type.IsAssignableTo(typeof(Exception)) || type.IsAssignableTo(typeof(MeteredEngine)) || type.IsAssignableTo(typeof(Constraint)))
        {
            return false;
        }

        if (type.Assembly == typeof(Engine).Assembly)
        {
            return type != typeof(Options) && type != typeof(JintFunctionDefinition.State) && type.Namespace != "Jint.Pooling";
        }

        if (type.Assembly == typeof(ObjectLayout).Assembly)
        {
            // The objects of Intl keep their options in records of the layer below.
            var isOfScript = ScriptLayers.Contains(type.Namespace) || type.Namespace == "Jailed.Locales";
            return isOfScript && !type.IsAssignableTo(typeof(ISharedBetweenCalls));
        }

        return type == typeof(System.Text.StringBuilder)
            || type.IsValueType
            || type.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true;
    }

    private static bool IsScriptSide(FieldInfo field) =>
        !field.DeclaringType!.Assembly.Equals(typeof(ObjectLayout).Assembly) || IsScriptValue(field.FieldType);

    private static bool IsScriptValue(Type type) =>
        type.IsAssignableTo(typeof(JsValue))
        || type.IsAssignableTo(typeof(PropertyDescriptor))
        || type.IsAssignableTo(typeof(IHoldsHostData))
        || type == typeof(HostObject)
        || (type.IsArray ? IsScriptValue(type.GetElementType()!) : type.IsGenericType && IsScriptValue(type.GenericTypeArguments[^1])
            && type.GenericTypeArguments.All(argument => argument.IsPrimitive || argument == typeof(string) || IsScriptValue(argument)));

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null ? [] : type.GetFields(DeclaredFields).Concat(FieldsOf(type.BaseType));

    private static int SizeOf(Type type) => type.IsValueType ? RuntimeHelpers.SizeOf(type.TypeHandle) : IntPtr.Size;

    /// <summary>Each path leads through struct fields to a reference.</summary>
    private static IEnumerable<FieldInfo[]> PathsToReferences(FieldInfo field) => field.FieldType switch
    {
        { IsPrimitive: true } or { IsEnum: true } or { IsPointer: true } or { IsFunctionPointer: true } => [],
        { IsValueType: true } inner => FieldsOf(inner).SelectMany(PathsToReferences).Select(path => (FieldInfo[])[field, .. path]),
        var other when other.Namespace?.StartsWith("Acornima", StringComparison.Ordinal) == true => [],
        _ => [[field]],
    };

    private static ObjectLayout ForArray(Type element)
    {
        if (!element.IsValueType) return new(24, IntPtr.Size, VisitReferences);
        var paths = element.IsPrimitive ? [] : FieldsOf(element).SelectMany(PathsToReferences).ToArray();
        return new(24, SizeOf(element), paths.Length == 0 ? null : FieldVisits.OfElements(element, paths));

        static void VisitReferences(object array, HeapWalker walker)
        {
            foreach (var item in Unsafe.As<object?[]>(array)) walker.Add(item);
        }
    }

    private static Action<object, HeapWalker> WeakTableVisit(Type table) => typeof(ObjectLayout)
        .GetMethod(nameof(VisitWeakTable), BindingFlags.Static | BindingFlags.NonPublic)!
        .MakeGenericMethod(table.GenericTypeArguments)
        .CreateDelegate<Action<object, HeapWalker>>();

    private static void VisitWeakTable<TKey, TValue>(object table, HeapWalker walker)
        where TKey : class
        where TValue : class => walker.AddWeakTable((ConditionalWeakTable<TKey, TValue>)table);
}
