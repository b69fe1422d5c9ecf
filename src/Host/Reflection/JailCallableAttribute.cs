namespace Jailed;

/// <summary>
/// Lets a script call a public instance method wherever it meets the object, not only when the object is a global.
/// On a class, struct or interface, it covers the methods which that type declares.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Interface, Inherited = false)]
public sealed class JailCallableAttribute : Attribute;
