using System.Reflection.Emit;
using Acornima.Ast;
using Jailed.Engines;

namespace Jailed.Compiler;

// Generators. A yield saves the locals and returns, and the next call of the method jumps to the code that restores them.
internal sealed partial class Emitter
{
    private readonly List<Label> _resumptions = [];
    private int _numberCount;

    /// <summary>The table comes last, when all its labels are known.</summary>
    private void Resumable(Action whole)
    {
        var table = _il.NewLabel();
        _il.Goto(table);
        _resumptions.Add(_il.NewLabel());
        _il.Mark(_resumptions[0]);
        whole();
        _il.Mark(table);
        CallWithFrame(Suspension.TakePoint);
        _il.Generator.Emit(OpCodes.Switch, [.. _resumptions]);
        _il.Goto(_resumptions[0]);
    }

    /// <summary>The call itself binds the parameters, and gives a generator that waits before the first statement.</summary>
    private void BeginGenerator()
    {
        CallWithFrame(Suspension.Begin);
        Suspend(() =>
        {
            CallAt(Suspension.NewGenerator, SiteOf(_unit.Root));
            _il.Int(_resumptions.Count);
            CallWithFrame(Suspension.Yield);
        });
        _il.Emit(OpCodes.Pop);
    }

    private Kind Yield(YieldExpression yield)
    {
        if (yield.Argument is null) Undefined();
        else Emit(yield.Argument, Kind.Boxed);
        var value = _il.Keep(Kind.Boxed);
        _il.Free(value);
        Suspend(() =>
        {
            _il.Load(value.Local);
            _il.Int(_resumptions.Count);
            if (yield.Delegate) CallAt(Suspension.YieldAll, SiteOf(yield));
            else CallWithFrame(Suspension.Yield);
        });
        return Kind.Boxed;
    }

    /// <summary>Leaves on the stack what the generator is resumed with.</summary>
    private void Suspend(Action result)
    {
        var firstSlot = _slots.Next;
        var operands = _il.Kept.Select(operand => new InLocal(operand, operand.Kind.IsObject() ? _slots.Take() : InLocal.NoSlot)).ToList();
        foreach (var (operand, slot) in operands.Where(each => each.Slot != InLocal.NoSlot)) _slots.Hold(slot, operand);

        // The objects of variables are in their slots already.
        var locals = _regions.OfType<ScopeRegion>().SelectMany(region => region.Locals).Concat(operands).ToList();
        var numbers = locals.Select(local => local.Value).Where(value => value.Kind != Kind.Boxed).ToList();
        _numberCount = Math.Max(_numberCount, numbers.Count);
        foreach (var (index, number) in numbers.Index())
        {
            _il.Load(number.Local);
            _il.Convert(number.Kind == Kind.Bool ? Kind.Int : number.Kind, Kind.Number);
            _il.Int(index);
            CallWithFrame(Suspension.SaveNumber);
        }

        result();
        _il.Emit(OpCodes.Ret);
        _resumptions.Add(_il.NewLabel());
        _il.Mark(_resumptions[^1]);
        Spend(_unit.Function.Body);
        foreach (var local in locals) Restore(local, numbers.IndexOf(local.Value));
        for (; _slots.Next > firstSlot; _slots.Next--) _slots.Clear(_slots.Next - 1);
        CallWithFrame(Suspension.TakeReceived);
    }

    private void Restore(InLocal local, int numberIndex)
    {
        var kind = local.Value.Kind;
        if (kind != Kind.Boxed)
        {
            _il.Int(numberIndex);
            CallWithFrame(Suspension.SavedNumber);
        }

        if (kind.IsObject()) _slots.Load(local.Slot);
        if (kind is Kind.Int or Kind.Bool) _il.Emit(OpCodes.Conv_I4);
        if (kind == Kind.Mixed) _il.Call(Mixed.Of);
        _il.Store(local.Value.Local);
    }
}
