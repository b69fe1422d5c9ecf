using System.Reflection;
using System.Reflection.Emit;
using Jailed.Engines;

namespace Jailed.Compiler;

/// <summary>Hands out the slots of a frame, as a stack, and writes the code that fills and empties them.</summary>
internal sealed class Slots
{
    private static readonly FieldInfo OfFrame = typeof(Frame).GetField(nameof(Frame.Slots))!;
    private static readonly FieldInfo Value = typeof(Frame.Slot).GetField(nameof(Frame.Slot.Value))!;
    private readonly Il _il;
    private readonly LocalBuilder _array;

    public Slots(Il il, int taken)
    {
        (_il, _array, Next, Most) = (il, il.NewLocal(OfFrame.FieldType), taken, taken);
        il.Frame();
        il.Generator.Emit(OpCodes.Ldfld, OfFrame);
        il.Store(_array);
    }

    public int Next { get; set; }

    public int Most { get; private set; }

    public int Take()
    {
        Most = Math.Max(Most, Next + 1);
        return Next++;
    }

    public void Load(int slot)
    {
        Address(slot);
        _il.Generator.Emit(OpCodes.Ldfld, Value);
    }

    public void Clear(int slot)
    {
        Address(slot);
        _il.Emit(OpCodes.Ldnull);
        _il.Generator.Emit(OpCodes.Stfld, Value);
    }

    public void Hold(int slot, Operand variable)
    {
        var done = _il.NewLabel();
        if (variable.Kind == Kind.Mixed)
        {
            // In arithmetic both are null, and a store of a reference costs more than this test.
            Load(slot);
            _il.LoadObject(variable);
            _il.Branch(OpCodes.Beq, done);
        }

        Address(slot);
        _il.LoadObject(variable);
        _il.Generator.Emit(OpCodes.Stfld, Value);
        _il.Mark(done);
    }

    private void Address(int slot)
    {
        _il.Load(_array);
        _il.Int(slot);
        _il.Generator.Emit(OpCodes.Ldelema, typeof(Frame.Slot));
    }
}
