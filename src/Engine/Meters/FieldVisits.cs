using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Jailed.Engines;

/// <summary>
/// Makes code that shows a <see cref="HeapWalker"/> the references at the ends of some paths of fields. It is compiled,
/// or where the application forbids that, it uses reflection.
/// </summary>
internal static class FieldVisits
{
    private static readonly MethodInfo Add = typeof(HeapWalker).GetMethod(nameof(HeapWalker.Add))!;

    public static Action<object, HeapWalker> OfObject(Type type, FieldInfo[][] paths)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported) return (owner, walker) => Reflect(owner, paths, walker);
        return Compile(il => EmitPaths(il, paths, () =>
        {
            il.Emit(OpCodes.Ldarg_0);
            il.Emit(type.IsValueType ? OpCodes.Unbox : OpCodes.Castclass, type);
        }));
    }

    /// <summary>For an array of structs.</summary>
    public static Action<object, HeapWalker> OfElements(Type element, FieldInfo[][] paths)
    {
        if (RuntimeFeature.IsDynamicCodeSupported) return Compile(il => EmitElements(il, element, paths));
        return (array, walker) =>
        {
            foreach (var item in (Array)array) Reflect(item, paths, walker);
        };
    }

    private static void Reflect(object? owner, FieldInfo[][] paths, HeapWalker walker)
    {
        foreach (var path in paths)
        {
            var value = owner;

            // A Nullable is boxed as its value, or as null.
            foreach (var field in path)
            {
                if (value is not null && Nullable.GetUnderlyingType(field.DeclaringType!) is null) value = field.GetValue(value);
            }

            walker.Add(value);
        }
    }

    private static Action<object, HeapWalker> Compile(Action<ILGenerator> emit)
    {
        var method =
            new DynamicMethod("Visit", null, [typeof(object), typeof(HeapWalker)], typeof(ObjectLayout).Module, skipVisibility: true);
        var il = method.GetILGenerator();
        emit(il);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Action<object, HeapWalker>>();
    }

    private static void EmitPaths(ILGenerator il, FieldInfo[][] paths, Action loadOwner)
    {
        foreach (var path in paths)
        {
            il.Emit(OpCodes.Ldarg_1);
            loadOwner();
            foreach (var field in path) il.Emit(field.FieldType.IsValueType ? OpCodes.Ldflda : OpCodes.Ldfld, field);
            il.Emit(OpCodes.Call, Add);
        }
    }

    private static void EmitElements(ILGenerator il, Type element, FieldInfo[][] paths)
    {
        var (array, index) = (il.DeclareLocal(element.MakeArrayType()), il.DeclareLocal(typeof(int)));
        var (body, test) = (il.DefineLabel(), il.DefineLabel());
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Castclass, array.LocalType);
        il.Emit(OpCodes.Stloc, array);
        il.Emit(OpCodes.Br, test);
        il.MarkLabel(body);
        EmitPaths(il, paths, () =>
        {
            il.Emit(OpCodes.Ldloc, array);
            il.Emit(OpCodes.Ldloc, index);
            il.Emit(OpCodes.Ldelema, element);
        });
        il.Emit(OpCodes.Ldloc, index);
        il.Emit(OpCodes.Ldc_I4_1);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Stloc, index);
        il.MarkLabel(test);
        il.Emit(OpCodes.Ldloc, index);
        il.Emit(OpCodes.Ldloc, array);
        il.Emit(OpCodes.Ldlen);
        il.Emit(OpCodes.Conv_I4);
        il.Emit(OpCodes.Blt, body);
    }
}
