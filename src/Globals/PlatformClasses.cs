using Jailed.Engines;
using Jint.Native.Object;

namespace Jailed.Globals;

/// <summary>The platform's classes in one call. What an instance holds is not in its properties, so it is no plain object.</summary>
internal sealed class PlatformClasses
{
    private const int MaxSubclassDepth = 8;
    private readonly Dictionary<ObjectInstance, string> _names = new(ReferenceEqualityComparer.Instance);

    public void Add(ObjectInstance prototype, string name) => _names[prototype] = name;

    /// <summary>The nearest of these classes that the value is an instance of.</summary>
    public (string Name, ObjectInstance Prototype)? Find(ObjectInstance value)
    {
        var prototype = value.StoredPrototype;
        for (var depth = 0; prototype is not null && depth < MaxSubclassDepth; depth++, prototype = prototype.StoredPrototype)
        {
            if (_names.TryGetValue(prototype, out var name)) return (name, prototype);
        }

        return null;
    }
}
