namespace Jailed.HostValues;

/// <summary>A delegate. One that takes or returns what cannot be boxed is hidden.</summary>
internal sealed class HostDelegate(object target, ObjectShape shape) : ReflectedObject(target, shape)
{
    public static HostKind? KindOf(Type type)
    {
        if (!type.IsSubclassOf(typeof(Delegate))) return null;
        if (HostMethod.TryCreate(type.GetMethod(nameof(Action.Invoke))!, optedIn: true) is not { } invoke) return LeafKinds.Hidden;
        return new(HostForm.Function, (_, value, shape) => new HostDelegate(value, shape)) { Invoke = new([invoke]) };
    }
}
