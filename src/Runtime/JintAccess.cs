using System.Runtime.CompilerServices;

[assembly: IgnoresAccessChecksTo("Jint")]

namespace System.Runtime.CompilerServices;

/// <summary>The runtime looks for this attribute by name. build/JintInternals.targets is the compiler's half.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName { get; } = assemblyName;
}
