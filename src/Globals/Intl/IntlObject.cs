using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>An instance of one of <c>Intl</c>'s classes. Its state is plain data, and the type of that tells the class.</summary>
internal sealed class IntlObject<T>(Engine engine, T state) : ObjectInstance(engine)
{
    public T State { get; } = state;

    /// <summary>Its <c>format</c> or <c>compare</c>, once that was read.</summary>
    public JsValue? Bound { get; set; }
}

internal static class IntlObject
{
    /// <summary>Reads a constructor's locales and options.</summary>
    public delegate T Reader<T>(Sandbox sandbox, JsValue locales, JsValue options);

    public static ConstructorBody Constructor<T>(Reader<T> read, bool needsNew = true) =>
        IntlMember.Constructor((guard, arguments, newTarget) =>
        {
            var hasNew = !newTarget.IsUndefined();
            if (needsNew && !hasNew) throw guard.Sandbox.TypeError($"Constructor Intl.{guard.Original.OwnName} requires 'new'");
            var usual = guard.Original.Get("prototype").AsObject();
            var prototype = hasNew ? newTarget.PrototypeOfInstances(usual) : usual;
            var state = read(guard.Sandbox, arguments.At(0), arguments.At(1));
            return new IntlObject<T>(guard.Engine, state) { StoredPrototype = prototype };
        });

    public static IntlObject<T> Require<T>(Guard guard, JsValue self) =>
        self as IntlObject<T> ?? throw guard.Sandbox.TypeError($"Method {guard.Original.OwnName} called on an object of another class");

    public static T StateOf<T>(Guard guard, JsValue self) => Require<T>(guard, self).State;
}
