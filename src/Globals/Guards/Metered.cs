using Jailed.Engines;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

namespace Jailed.Globals;

/// <summary>
/// Stands between a built-in and an array-like or iterable that it reads, and polls at each read. Since the built-in
/// still does the reading, getters run when and as often as they would have. Scripts never see this object: getters
/// and iterator methods get the real one as <c>this</c>.
/// </summary>
internal sealed class Metered : ExoticObject
{
    private readonly Sandbox _sandbox;
    private readonly ObjectInstance _target;
    private double _charged;

    public Metered(Sandbox sandbox, ObjectInstance target) : base(sandbox.Engine) =>
        (_sandbox, _target, this.StoredPrototype) = (sandbox, target, null);

    /// <summary>The bytes that the built-in allocates for a length.</summary>
    public Func<double, double>? Cost { get; init; }

    /// <summary>Looks at each element, and returns it.</summary>
    public Func<JsValue, JsValue>? Inspect { get; init; }

    /// <summary>Collects what an iterator gives, for a built-in that keeps it where no measurement can see.</summary>
    public List<JsValue>? Kept { get; init; }

    /// <summary>The target is a list that the guard made, so only its indexes may be read.</summary>
    public bool HidesIterator { get; init; }

    public override bool ActsAsArray => _target.IsAnyArray;

    private bool IsIterator { get; init; }

    public static ObjectInstance Iterator(Sandbox sandbox, ObjectInstance iterator, List<JsValue>? kept = null) =>
        new Metered(sandbox, iterator) { IsIterator = true, Kept = kept };

    public override JsValue Get(JsValue property, JsValue receiver)
    {
        _sandbox.Poll();
        var isIteratorKey = ReferenceEquals(property, GlobalSymbolRegistry.Iterator)
            || ReferenceEquals(property, GlobalSymbolRegistry.AsyncIterator);
        if (isIteratorKey && HidesIterator) return Undefined;
        var value = _target.Get(property, _target);
        if ((isIteratorKey || IsIterator) && value is { TakesCalls: true } method)
        {
            return new ClrFunction(Engine, "", (_, arguments) => CallOnTarget(method, arguments, isIteratorKey));
        }

        if (!PropertyKeys.Length.Equals(property)) return Inspect is null || property is JsSymbol ? value : Inspect(value);

        var length = TypeConverter.ToLength(value);
        if (Cost?.Invoke(length) is { } bytes && bytes > _charged) _sandbox.Reserve(_charged = bytes);
        return length;
    }

    public override bool HasProperty(JsValue property)
    {
        _sandbox.Poll();
        return _target.HasProperty(property);
    }

    public override PropertyDescriptor GetOwnProperty(JsValue property) => _target.GetOwnProperty(property);

    private JsValue CallOnTarget(JsValue method, JsValue[] arguments, bool makesIterator)
    {
        _sandbox.Poll();
        _sandbox.EnsureStack();
        var result = method.CallDirectly(_target, arguments);
        if (makesIterator) return result is ObjectInstance iterator ? Iterator(_sandbox, iterator, Kept) : result;
        if (Kept is not null
            && result is ObjectInstance { IsProxy: false } step
            && step.GetOwnProperty(PropertyKeys.Value) is var own
            && own.IsDataDescriptor())
        {
            Kept.Add(own.Value);
        }

        return result;
    }
}
