using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Jailed.HostValues;

/// <summary>The types that no script sees, however the host passes them: reflection, service locators and handles.</summary>
internal static class ForbiddenTypes
{
    private static readonly Type[] Roots =
    [
        // Reflection by another name.
        typeof(AppDomain), typeof(StackTrace), typeof(StackFrame), typeof(MemberDescriptor), typeof(TypeConverter),
        typeof(TypeDescriptionProvider), typeof(RuntimeTypeHandle),
        typeof(RuntimeMethodHandle), typeof(RuntimeFieldHandle), typeof(ModuleHandle),

        // Whatever the application can build.
        typeof(IServiceProvider),

        // Handles of the operating system and the runtime.
        typeof(nint), typeof(nuint), typeof(SafeHandle), typeof(CriticalHandle), typeof(WaitHandle), typeof(GCHandle), typeof(HandleRef),
        typeof(System.Buffers.MemoryHandle), typeof(Thread), typeof(Process), typeof(ProcessModule),
    ];

    private static readonly string[] Namespaces =
    [
        "System.Reflection", "System.Linq.Expressions", "System.Runtime.Loader", "System.Runtime.Remoting",
        "System.Text.Json.Serialization.Metadata",

        // Another engine's objects would run outside this call's limits.
        "Jint", "Acornima",
    ];

    public static bool Contains(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsAssignableTo(typeof(IServiceProvider)) && KnownTypes.IsTabular(type)) return false;
        if (type.IsPointer
            || type.IsFunctionPointer
            || type.IsByRef
            || type.IsByRefLike
            || type.IsCOMObject
            || Roots.Any(type.IsAssignableTo))
        {
            return true;
        }

        if (type.IsArray)
        {
            return type.GetElementType() is { IsPointer: true } or { IsFunctionPointer: true };
        }

        // A proxy of a host's interface derives from a class in System.Reflection, and gives no access to it.
        for (var ancestor = type; ancestor is not null && ancestor != typeof(System.Reflection.DispatchProxy); ancestor = ancestor.BaseType)
        {
            if (Namespaces.Any(space => TypeNames.IsIn(ancestor, space)))
            {
                return true;
            }
        }

        return false;
    }
}
