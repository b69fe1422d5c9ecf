using System.Reflection.Emit;
using Acornima;
using Acornima.Ast;
using Jailed.Engines;

namespace Jailed.Compiler;

// Scopes and names. A variable is in a local, in an environment that this code made, or behind a cell.
internal sealed partial class Emitter
{
    private readonly Slots _slots;
    private readonly Dictionary<Variable, Home> _homes = [];
    private readonly OrderedDictionary<string, int> _cells = [];
    private readonly List<VariableSlot> _variableSlots = [];

    /// <summary>The innermost environment that this code has made.</summary>
    private InLocal? _environment;

    private void InScope(Node node, Action inside)
    {
        var scope = _unit.Scopes[node];
        var (outerEnvironment, firstSlot) = (_environment, _slots.Next);
        var locals = new List<InLocal>();
        var shared = scope.Variables.Values.Where(variable => variable.IsShared).ToList();
        if (shared.Count > 0) locals.Add(_environment = NewEnvironment(node, shared));
        foreach (var variable in scope.Variables.Values.Where(IsUsed))
        {
            if (!variable.IsShared) locals.Add(NewLocal(variable));
            if (variable.How == Declared.Hoisted) InitializeAsUndefined(variable);
        }

        Within(new ScopeRegion(locals), inside);
        Release(locals);
        (_environment, _slots.Next) = (outerEnvironment, firstSlot);
    }

    private static bool IsUsed(Variable variable) => variable.How != Declared.Arguments || variable.MayBeUnset;

    private InLocal NewEnvironment(Node node, List<Variable> shared)
    {
        var home = new InLocal(new(_il.NewLocal(Il.TypeOf(Kind.Boxed)), Kind.Boxed), _slots.Take());
        var layout = Layout.OfScope([.. shared.Select(variable => (variable.Name, variable.How == Declared.Const))]);
        LoadEnvironment();
        CallAt(Scopes.Create, new(node, _position) { Layout = layout });
        StoreLocal(home, Kind.Boxed);
        foreach (var (index, variable) in shared.Index())
        {
            _homes[variable] = new InEnvironment(home.Value.Local, index);
            NoteSlot(variable, home.Slot);
        }

        return home;
    }

    private InLocal NewLocal(Variable variable)
    {
        var isObject = variable.Kind.IsObject();
        var position = variable.How == Declared.Parameter && !IsLoop ? PositionAmongParameters(variable) : -1;
        var slot = position >= 0 ? Frame.FirstParameterSlot + position : isObject ? _slots.Take() : InLocal.NoSlot;
        var home = new InLocal(new(_il.NewLocal(Il.TypeOf(variable.Kind)), variable.Kind), slot);
        _homes[variable] = home;

        // A number has no slot. That one never has a value of the script's, so a search for the name ends with nothing.
        NoteSlot(variable, isObject ? slot : Frame.ArgumentListSlot);
        return home;
    }

    private int PositionAmongParameters(Variable variable) =>
        _unit.Function.Params.ToList().FindIndex(parameter => (parameter as Identifier)?.Name == variable.Name);

    /// <summary>A plain parameter keeps the slot in which its argument came.</summary>
    private bool TakesOver(Variable parameter, int slot)
    {
        if (_homes[parameter] is not InLocal home) return false;
        _slots.Load(slot);
        _il.Convert(Kind.Boxed, parameter.Kind);
        _il.Store(home.Value.Local);
        return true;
    }

    private void NoteSlot(Variable variable, int slot) =>
        _variableSlots.Add(new(variable.Name, variable.Scope.Node.Start, variable.Scope.Node.End, slot));

    /// <summary>What a scope held must stop counting when it is left.</summary>
    private void Release(List<InLocal> locals)
    {
        foreach (var (value, slot) in locals.Where(local => local.Slot != InLocal.NoSlot))
        {
            _slots.Clear(slot);
            _il.Generator.Emit(OpCodes.Ldloca, value.Local);
            _il.Generator.Emit(OpCodes.Initobj, value.Local.LocalType);
        }
    }

    private void DeclareFunctions(LexicalScope scope)
    {
        foreach (var function in scope.Functions)
        {
            LoadEnvironment();
            CallAt(InnerCode.Declare, SiteOf(function));
            Initialize(_unit.Variables[function.Id!], Kind.Boxed);
        }
    }

    private void LoadEnvironment()
    {
        if (_environment is null) CallWithFrame(Frame.EnvironmentOf);
        else _il.Load(_environment.Value.Local);
    }

    private int CellOf(string name) => _cells.TryAdd(name, _cells.Count) ? _cells.Count - 1 : _cells[name];

    private Home? HomeOf(Identifier name) =>
        _unit.Variables.TryGetValue(name, out var variable) ? _homes.GetValueOrDefault(variable) : null;

    /// <param name="name">The variable.</param>
    /// <param name="wanted">A hint.</param>
    /// <param name="user">The operator that takes it as a reference, as a call or <c>typeof</c> does.</param>
    private Kind Read(Identifier name, Kind wanted, Operator? user = null)
    {
        if (name.IsUndefined()) return Undefined();
        var home = HomeOf(name);
        if (home is InLocal local)
        {
            _il.Load(local.Value.Local);
            return local.Value.Kind;
        }

        var site = new Site(name, _position) { Name = name.Name, IsReference = user is not null, Operator = user ?? default };
        var isMixed = wanted == Kind.Mixed;
        if (home is InEnvironment own)
        {
            LoadBinding(own);
            CallAt(isMixed ? Scopes.ReadMixed : Scopes.Read, site);
        }
        else
        {
            _il.Int(CellOf(name.Name));
            CallAt(isMixed ? Cell.ReadMixed : Cell.Read, site);
        }

        return isMixed ? Kind.Mixed : Kind.Boxed;
    }

    /// <summary>Takes the value from the stack, as the next does.</summary>
    private void Assign(Identifier name, Kind kind)
    {
        var home = HomeOf(name);
        if (home is InLocal local)
        {
            StoreLocal(local, kind);
            return;
        }

        _il.Convert(kind, Kind.Mixed);
        if (home is InEnvironment own) LoadBinding(own);
        else _il.Int(CellOf(name.Name));
        CallAt(home is null ? Cell.Write : Scopes.Write, new(name, _position) { Name = name.Name });
    }

    private void Initialize(Variable variable, Kind kind)
    {
        if (_homes[variable] is InLocal local)
        {
            StoreLocal(local, kind);
            return;
        }

        _il.Convert(kind, Kind.Boxed);
        LoadBinding((InEnvironment)_homes[variable]);
        _il.Call(Scopes.Initialize);
    }

    private void InitializeAsUndefined(Variable variable)
    {
        if (variable.IsShared || variable.MayBeUnset) Initialize(variable, Undefined());
    }

    /// <summary>How a value for a variable is best made.</summary>
    private Kind KindFor(Identifier name) => (HomeOf(name) as InLocal)?.Value.Kind ?? Kind.Mixed;

    private void StoreLocal(InLocal home, Kind kind)
    {
        _il.Convert(kind, home.Value.Kind);
        _il.Store(home.Value.Local);
        if (home.Slot == InLocal.NoSlot) return;
        if (home.Value.Kind == Kind.Mixed && kind.IsNumeric()) _slots.Clear(home.Slot);
        else _slots.Hold(home.Slot, home.Value);
    }

    private void LoadBinding(InEnvironment home)
    {
        _il.Load(home.Environment);
        _il.Int(home.Index);
    }

    private abstract record Home;

    private sealed record InLocal(Operand Value, int Slot) : Home
    {
        public const int NoSlot = -1;
    }

    private sealed record InEnvironment(LocalBuilder Environment, int Index) : Home;
}
