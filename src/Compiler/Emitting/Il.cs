using System.Reflection;
using System.Reflection.Emit;
using Jailed.Engines;
using Jint.Native;

namespace Jailed.Compiler;

/// <summary>A value that was put aside in a local.</summary>
internal readonly record struct Operand(LocalBuilder Local, Kind Kind);

/// <summary>Writes the IL of one method, in terms of kinds. Its arguments are the sites and the frame.</summary>
internal sealed class Il(ILGenerator generator)
{
    private static readonly FieldInfo NumberField = typeof(Mixed).GetField(nameof(Mixed.Number))!;
    private static readonly FieldInfo BoxedField = typeof(Mixed).GetField(nameof(Mixed.Boxed))!;
    private readonly List<LocalBuilder> _spare = [];

    public ILGenerator Generator => generator;

    /// <summary>The operands that are not yet freed.</summary>
    public List<Operand> Kept { get; } = [];

    public static Type TypeOf(Kind kind) => kind switch
    {
        Kind.Int => typeof(int),
        Kind.Number => typeof(double),
        Kind.Bool => typeof(bool),
        Kind.Boxed => typeof(JsValue),
        _ => typeof(Mixed),
    };

    public void Emit(OpCode code) => generator.Emit(code);

    public void Int(int value) => generator.Emit(OpCodes.Ldc_I4, value);

    public void Bool(bool value) => Int(value ? 1 : 0);

    public void Number(double value) => generator.Emit(OpCodes.Ldc_R8, value);

    public void Frame() => generator.Emit(OpCodes.Ldarg_1);

    /// <summary>Takes a static method as a method group, so that its name is checked.</summary>
    public void Call(Delegate helper) => generator.Emit(OpCodes.Call, helper.Method);

    public Label NewLabel() => generator.DefineLabel();

    public void Mark(Label label) => generator.MarkLabel(label);

    public void Goto(Label label) => generator.Emit(OpCodes.Br, label);

    public void Branch(OpCode code, Label label) => generator.Emit(code, label);

    public void BranchIf(bool value, Label label) => generator.Emit(value ? OpCodes.Brtrue : OpCodes.Brfalse, label);

    public LocalBuilder NewLocal(Type type) => generator.DeclareLocal(type);

    public void Load(LocalBuilder local) => generator.Emit(OpCodes.Ldloc, local);

    public void Store(LocalBuilder local) => generator.Emit(OpCodes.Stloc, local);

    /// <summary>Moves the top of the stack to a local, which must be given to <see cref="Free"/> after its last use.</summary>
    public Operand Keep(Kind kind)
    {
        var index = _spare.FindLastIndex(local => local.LocalType == TypeOf(kind));
        var operand = new Operand(index < 0 ? NewLocal(TypeOf(kind)) : _spare[index], kind);
        if (index >= 0) _spare.RemoveAt(index);
        Store(operand.Local);
        Kept.Add(operand);
        return operand;
    }

    public void Free(params ReadOnlySpan<Operand?> operands)
    {
        foreach (var operand in operands)
        {
            if (operand is { } kept && Kept.Remove(kept)) _spare.Add(kept.Local);
        }
    }

    public void Load(Operand operand, Kind wanted)
    {
        Load(operand.Local);
        Convert(operand.Kind, wanted);
    }

    /// <summary>Gives NaN for what is not a number, and runs no conversion of JavaScript's.</summary>
    public void LoadNumber(Operand operand) => Load(operand, Kind.Number);

    /// <summary>Gives null for a number that has no object.</summary>
    public void LoadObject(Operand operand)
    {
        Load(operand.Local);
        if (operand.Kind == Kind.Mixed) generator.Emit(OpCodes.Ldfld, BoxedField);
    }

    /// <summary>Changes how the top of the stack is held. To a narrower kind, the value must be known to fit.</summary>
    public void Convert(Kind from, Kind to)
    {
        if (from == to) return;
        switch (from, to)
        {
            case (Kind.Int, Kind.Number): Emit(OpCodes.Conv_R8); break;
            case (Kind.Int, Kind.Boxed): Call(Values.OfInt); break;
            case (Kind.Number, Kind.Int): Call(Values.ToInt); break;
            case (Kind.Number, Kind.Boxed): Call(Values.OfNumber); break;
            case (Kind.Number, Kind.Mixed): Call(Mixed.OfNumber); break;
            case (Kind.Bool, Kind.Boxed): Call(Values.OfBool); break;
            case (Kind.Boxed, Kind.Number): Call(Mixed.NumberOf); break;
            case (Kind.Boxed, Kind.Bool): Call(Values.IsTruthy); break;
            case (Kind.Boxed, Kind.Mixed): Call(Mixed.OfValue); break;
            case (Kind.Mixed, Kind.Number): generator.Emit(OpCodes.Ldfld, NumberField); break;
            case (Kind.Mixed, Kind.Boxed): Call(Mixed.Box); break;
            default:
                var between = from == Kind.Bool || to == Kind.Bool ? Kind.Boxed : Kind.Number;
                Convert(from, between);
                Convert(between, to);
                break;
        }
    }

    /// <summary>Replaces the top of the stack with something that is zero for a falsy value.</summary>
    public void Truth(Kind kind)
    {
        if (kind == Kind.Number) Call(Values.IsTruthyNumber);
        if (kind == Kind.Boxed) Call(Values.IsTruthy);
        if (kind == Kind.Mixed) Call(Values.IsTruthyMixed);
    }

    public void BranchIfNaN(Operand operand, Label label)
    {
        LoadNumber(operand);
        Emit(OpCodes.Dup);
        Branch(OpCodes.Bne_Un, label);
    }
}
