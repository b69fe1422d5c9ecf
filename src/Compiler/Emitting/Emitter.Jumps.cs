using System.Reflection.Emit;
using Acornima.Ast;
using Jailed.Engines;
using Jint;

namespace Jailed.Compiler;

// break, continue, return, throw and try. A jump does what each region that it leaves asks for, from the innermost on.
internal sealed partial class Emitter
{
    private readonly List<Region> _regions = [];

    private void Within(Region region, Action inside)
    {
        _regions.Add(region);
        inside();
        _regions.RemoveAt(_regions.Count - 1);
    }

    /// <summary>Leaves all regions but the outermost <paramref name="kept"/>, and then arrives.</summary>
    private void Jump(int kept, Action arrive)
    {
        for (var i = _regions.Count - 1; i >= kept; i--)
        {
            // A frame that ends lets go of everything at once.
            if (_regions[i] is ScopeRegion scope && (kept > 0 || _regions.Take(i).Any(outer => outer is not ScopeRegion)))
            {
                Release(scope.Locals);
            }

            (_regions[i] as ExitRegion)?.OnLeaving();
            if (_regions[i] is not TryRegion attempt) continue;
            attempt.Jumps.Add((_il.NewLabel(), () => Jump(kept, arrive)));
            _il.Branch(OpCodes.Leave, attempt.Jumps[^1].Outside);
            return;
        }

        arrive();
    }

    private void Leave(Node exit, string? label, bool continues)
    {
        var index = _regions.FindLastIndex(region => region is Target target && target.Takes(label, continues));
        if (index < 0)
        {
            Return(exit, null);
            return;
        }

        var found = (Target)_regions[index];
        Jump(index + 1, () => _il.Goto(continues ? found.Continue!.Value : found.Break));
    }

    /// <summary>A compiled loop also returns to go on with the interpreter, at a label outside it.</summary>
    private void Return(Node exit, Node? value)
    {
        if (value is null) Undefined();
        else Emit(value, Kind.Boxed);

        // A finalizer may run before it is used, so its local is not one that other code takes turns with.
        var isDirect = _regions.All(region => region is ScopeRegion);
        var result = isDirect ? null : _il.NewLocal(Il.TypeOf(Kind.Boxed));
        if (result is not null) _il.Store(result);
        Jump(0, () =>
        {
            if (IsLoop) CallAt(Frame.ExitBy, SiteOf(exit));
            if (result is not null) _il.Load(result);
            _il.Emit(OpCodes.Ret);
        });
    }

    private void Throw(ThrowStatement exit)
    {
        Emit(exit.Argument, Kind.Boxed);
        CallAt(Throws.Begin, SiteOf(exit.Argument));
        Raise();
    }

    /// <summary>Sends what is on the stack to the nearest handler.</summary>
    private void Raise()
    {
        if (_regions.OfType<TryRegion>().LastOrDefault() is { } attempt)
        {
            _il.Store(attempt.Raised);
            _il.Branch(OpCodes.Leave, attempt.Handler);
            return;
        }

        CallWithFrame(Throws.ToException);
        _il.Emit(OpCodes.Throw);
    }

    private void Try(TryStatement attempt)
    {
        if (attempt.Finalizer is null) TryCatch(attempt);
        else WithFinalizer(() => TryCatch(attempt), () => Statement(attempt.Finalizer));
    }

    private void TryCatch(TryStatement attempt)
    {
        if (attempt.Handler is not { } handler)
        {
            Statement(attempt.Block);
            return;
        }

        var end = _il.NewLabel();
        var region = Protect(() => Statement(attempt.Block), end);
        InScope(handler, () =>
        {
            if (handler.Param is not null) Bind(handler.Param, Binding.Lexical, () => LoadRaised(region));
            Statement(handler.Body);
        });
        _il.Goto(end);
        foreach (var (outside, proceed) in region.Jumps)
        {
            _il.Mark(outside);
            proceed();
        }

        _il.Mark(end);
    }

    private void LoadRaised(TryRegion region)
    {
        _il.Load(region.Raised);
        _il.Call(Throws.ValueOf);
    }

    /// <summary>The finalizer is ordinary code. Each way into it notes a number, by which the way on is chosen after it.</summary>
    private void WithFinalizer(Action inside, Action finalizer)
    {
        var (completed, start, end) = (_il.NewLabel(), _il.NewLabel(), _il.NewLabel());
        var route = _il.NewLocal(typeof(int));
        var region = Protect(inside, completed);
        List<(Label Entry, Action Proceed)> routes = [(_il.NewLabel(), RaiseAgain), (completed, () => _il.Goto(end)), .. region.Jumps];
        foreach (var (index, (entry, _)) in routes.Index())
        {
            _il.Mark(entry);
            _il.Int(index);
            _il.Store(route);
            _il.Goto(start);
        }

        _il.Mark(start);
        finalizer();
        var exits = routes.Select(_ => _il.NewLabel()).ToArray();
        _il.Load(route);
        _il.Generator.Emit(OpCodes.Switch, exits);
        foreach (var (exit, (_, proceed)) in exits.Zip(routes))
        {
            _il.Mark(exit);
            proceed();
        }

        _il.Mark(end);

        void RaiseAgain()
        {
            _il.Load(region.Raised);
            Raise();
        }
    }

    /// <summary>Goes to a label if all went well. The code that follows runs after an error, outside .NET's handler.</summary>
    private TryRegion Protect(Action inside, Label completed)
    {
        var region = new TryRegion(_il.NewLocal(typeof(Raised)), _il.NewLabel());
        var (iterator, exception) = (_il.NewLocal(typeof(OpenIterator)), _il.NewLocal(typeof(JintException)));
        CallWithFrame(OpenIterator.Innermost);
        _il.Store(iterator);

        _il.Generator.BeginExceptionBlock();
        Within(region, inside);
        _il.Branch(OpCodes.Leave, completed);
        _il.Generator.BeginCatchBlock(typeof(JintException));
        _il.Store(exception);
        _il.Generator.EndExceptionBlock();

        _il.Load(exception);
        CallWithFrame(Throws.Catch);
        _il.Store(region.Raised);
        _il.Mark(region.Handler);
        _il.Load(iterator);
        _il.Int(_slots.Next);
        CallWithFrame(Throws.Recover);
        return region;
    }

    private abstract record Region;

    private sealed record ScopeRegion(List<InLocal> Locals) : Region;

    /// <summary>It has something to do when a jump leaves it. An error does not run that.</summary>
    private sealed record ExitRegion(Action OnLeaving) : Region;

    private sealed record TryRegion(LocalBuilder Raised, Label Handler) : Region
    {
        /// <summary>Each jump out of it first goes to a label just outside, and proceeds from there.</summary>
        public List<(Label Outside, Action Proceed)> Jumps { get; } = [];
    }

    private sealed record Target(IReadOnlyList<string> Labels, Label Break, Label? Continue, bool TakesPlainBreak) : Region
    {
        public bool Takes(string? label, bool continues) =>
            (!continues || Continue is not null) && (label is null ? TakesPlainBreak : Labels.Contains(label));
    }
}
