using System.Runtime.CompilerServices;
using Jint;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Environments;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Environment = Jint.Runtime.Environments.Environment;

namespace Jailed.Engines;

/// <summary>
/// The variables that compiled code shares with inner functions. They are in Jint's own environments, so that those functions
/// can be interpreted or compiled alike.
/// </summary>
internal static class Scopes
{
    [MethodImpl(NoInlining)]
    public static JsValue Create(JsValue outer, Frame frame, int site)
    {
        var layout = frame.SiteAt(site).Layout!;
        return With(frame.Engine, Unsafe.As<Environment>(outer), layout.Names, layout.Bindings);
    }

    /// <summary>For the next turn of a <c>for (let …)</c>.</summary>
    [MethodImpl(NoInlining)]
    public static JsValue Copy(JsValue scope)
    {
        var old = Unsafe.As<DeclarativeEnvironment>(scope);
        return With(old._engine, old._outerEnv, old._slotNames!, old._slots!);
    }

    [MethodImpl(NoInlining)]
    public static JsValue Read(JsValue scope, int index, Frame frame, int site) =>
        BoxedValueOf(ref At(scope, index)) ?? ReadSlowly(scope, frame, site);

    [MethodImpl(NoInlining)]
    public static Mixed ReadMixed(JsValue scope, int index, Frame frame, int site)
    {
        ref var binding = ref At(scope, index);
        return binding.IsUnboxedNumber ? Mixed.OfNumber(binding._number) : Mixed.OfValue(binding._value ?? ReadSlowly(scope, frame, site));
    }

    [MethodImpl(NoInlining)]
    public static void Initialize(JsValue value, JsValue scope, int index)
    {
        ref var binding = ref At(scope, index);
        binding = binding.ChangeValue(value);
    }

    [MethodImpl(NoInlining)]
    public static void Write(Mixed value, JsValue scope, int index, Frame frame, int site)
    {
        if (!TryWrite(ref At(scope, index), value)) WriteSlowly(value, scope, frame, site);
    }

    [MethodImpl(AggressiveInlining)]
    public static JsValue This(Frame frame, int site) => Unsafe.As<JsValue?>(frame.Slots[Frame.ThisSlot].Value) ?? FindThis(frame, site);

    public static JsValue NewTarget(Frame frame) => ThisScope(frame).NewTarget ?? JsValue.Undefined;

    public static FunctionEnvironment ThisScope(Frame frame)
    {
        var scope = frame.Environment;
        while (!scope.HasThisBinding()) scope = scope._outerEnv!;
        return (FunctionEnvironment)scope;
    }

    public static JsValue Arguments(Frame frame)
    {
        var arguments = frame.Engine.CreateUnmappedArgumentsObject(ArgumentsOf(frame));
        arguments.Materialize();
        return arguments;
    }

    public static JsValue RestOfArguments(Frame frame)
    {
        var all = ArgumentsOf(frame);
        return new JsArray(frame.Engine, all[Math.Min(frame.Closure.Code.ParameterCount, all.Length)..]);
    }

    /// <summary>Null before the variable is initialized.</summary>
    [MethodImpl(AggressiveInlining)]
    public static JsValue? BoxedValueOf(ref Binding binding) =>
        binding._value ?? DeclarativeEnvironment.MaterializeUnboxedOrNull(ref binding);

    [MethodImpl(AggressiveInlining)]
    public static bool TryWrite(ref Binding binding, Mixed value)
    {
        if (!binding.Mutable || !binding.IsInitialized()) return false;
        if (value.Boxed is null) binding = binding.WithUnboxedNumber(value.Number);
        else binding = binding.ChangeValue(value.Boxed);
        return true;
    }

    /// <summary>For a variable that is not initialized, is a global or does not exist.</summary>
    [MethodImpl(NoInlining)]
    public static JsValue ReadSlowly(JsValue scope, Frame frame, int index)
    {
        var site = frame.Reach(index);
        var reference = ReferenceTo(scope, frame, site);
        if (reference.IsUnresolvableReference && site.Operator == Acornima.Operator.TypeOf) return JsValue.Undefined;
        if (reference.Base is DeclarativeEnvironment && !site.IsReference)
        {
            Throw.ReferenceError(frame.Realm, $"{site.Name} has not been initialized");
        }

        return frame.Engine.GetValue(reference, returnReferenceToPool: false);
    }

    [MethodImpl(NoInlining)]
    public static void WriteSlowly(Mixed value, JsValue scope, Frame frame, int site) =>
        frame.Engine.PutValue(ReferenceTo(scope, frame, frame.Reach(site)), value.ToValue());

    private static Reference ReferenceTo(JsValue scope, Frame frame, Site site)
    {
        var holder = Unsafe.As<Environment?>(scope);
        while (holder is not null && !holder.HasBinding(site.Key)) holder = holder._outerEnv;
        return frame.Engine._referencePool.Rent(holder ?? Reference.Unresolvable, site.Value!, strict: true, null);
    }

    [MethodImpl(NoInlining)]
    private static JsValue FindThis(Frame frame, int site)
    {
        frame.Reach(site);
        var self = ThisScope(frame).GetThisBinding();
        frame.Slots[Frame.ThisSlot].Value = self;
        return self;
    }

    private static JsValue[] ArgumentsOf(Frame frame) => (JsValue[])frame.Slots[Frame.ArgumentListSlot].Value!;

    [MethodImpl(AggressiveInlining)]
    private static ref Binding At(JsValue scope, int index) => ref Unsafe.As<DeclarativeEnvironment>(scope)._slots![index];

    private static DeclarativeEnvironment With(Engine engine, Environment? outer, Key[] names, Binding[] bindings)
    {
        var slots = new Binding[bindings.Length];
        for (var i = 0; i < slots.Length; i++) slots[i] = bindings[i];
        return new(engine) { _outerEnv = outer, _slotNames = names, _slots = slots };
    }
}
