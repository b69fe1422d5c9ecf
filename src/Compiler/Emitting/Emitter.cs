using System.Reflection;
using System.Reflection.Emit;
using Acornima.Ast;
using Jailed.Engines;
using Jint.Native;

namespace Jailed.Compiler;

/// <summary>
/// Turns a unit into a method. Each other part of this class has one family of syntax. Invariant: no text of the script's
/// becomes IL. Names and constants are in sites, and the only methods that the code calls are the helpers of Engine/Compiled.
/// </summary>
internal sealed partial class Emitter
{
    /// <summary>So much of the source counts as one statement between two looks at the limits.</summary>
    private const int CharactersPerStatement = 256;

    /// <summary>Three times the most that .NET was seen to take of the native stack for a node.</summary>
    private const int StackPerNode = 64;

    private static readonly MethodInfo SiteValue = typeof(Site).GetProperty(nameof(Site.Value))!.GetMethod!;

    private readonly Unit _unit;
    private readonly KindInference _kinds;
    private readonly Il _il;
    private readonly List<Site> _sites = [];

    /// <summary>What the interpreter would have evaluated last, at the point that is being emitted.</summary>
    private Node _position;

    private Emitter(Unit unit, Il il)
    {
        (_unit, _kinds, _il, _position) = (unit, new(unit), il, unit.Root);
        _slots = new(il, Frame.FirstParameterSlot + ParameterCount);
    }

    private bool IsLoop => _unit.Root != _unit.Function;

    private int ParameterCount => IsLoop ? 0 : _unit.Function.Params.Count(parameter => parameter is not RestElement);

    public static CompiledCode Compile(Unit unit)
    {
        // Hosted in this way, the method is collected with its delegate, and .NET compiles it now and not at its first call.
        var method = new DynamicMethod("script", typeof(JsValue), [typeof(Site[]), typeof(Frame)], restrictedSkipVisibility: true);
        var emitter = new Emitter(unit, new(method.GetILGenerator()));
        if (emitter.IsLoop) emitter.RestOfLoop();
        else if (unit.Function.Generator) emitter.Resumable(emitter.WholeFunction);
        else emitter.WholeFunction();

        var sites = emitter._sites.ToArray();
        return new()
        {
            Body = method.CreateDelegate<Func<Frame, JsValue>>(sites),
            MostStack = unit.Size * StackPerNode,
            Sites = sites,
            OuterNames = new(emitter._cells.Keys),
            Variables = [.. emitter._variableSlots],
            SlotCount = emitter._slots.Most,
            NumberCount = emitter._numberCount,
            ParameterCount = emitter.ParameterCount,
            Needs = unit.Needs,
            HasStatements = unit.Function.Body is FunctionBody,
        };
    }

    private void WholeFunction()
    {
        var function = _unit.Function;
        Spend(function.Body);
        InScope(_unit.Root, () =>
        {
            Parameters(function);
            if (function.Body is not FunctionBody body) Return(function.Body, function.Body);
            else if (_unit.Scopes.ContainsKey(body)) InScope(body, () => Body(body));
            else Body(body);
        });

        // Nothing comes here, but a method may not end with the release of a scope.
        Return(_unit.Root, null);
    }

    private void Body(FunctionBody body)
    {
        DeclareFunctions(_unit.Scopes.GetValueOrDefault(body) ?? _unit.Scopes[_unit.Root]);
        if (_unit.Function.Generator) BeginGenerator();
        foreach (var statement in body.Body) Statement(statement);
        Return(body, null);
    }

    private void Parameters(IFunction function)
    {
        if (_unit.Scopes[_unit.Root].Variables.GetValueOrDefault("arguments") is { MayBeUnset: true } list)
        {
            _il.Frame();
            _il.Call(Scopes.Arguments);
            Initialize(list, Kind.Boxed);
        }

        foreach (var (index, parameter) in function.Params.Index())
        {
            if (parameter is RestElement rest)
            {
                Bind(rest.Argument, Binding.Lexical, () => CallWithFrame(Scopes.RestOfArguments));
                continue;
            }

            var slot = Frame.FirstParameterSlot + index;
            if (parameter is Identifier name && TakesOver(_unit.Variables[name], slot)) continue;
            Bind(parameter, Binding.Lexical, () => _slots.Load(slot));
            _slots.Clear(slot);
        }
    }

    /// <summary>Counts one run of a piece of code towards the next look at the limits.</summary>
    private void Spend(Node code)
    {
        _il.Int(1 + (code.End - code.Start) / CharactersPerStatement);
        CallAt(Frame.Spend, new(code, code));
    }

    private Site SiteOf(Node node) => new(node, _position);

    /// <summary>Most helpers take the frame and a site last.</summary>
    private void CallAt(Delegate helper, Site site)
    {
        _il.Frame();
        _il.Int(_sites.Count);
        _sites.Add(site);
        _il.Call(helper);
    }

    private void CallWithFrame(Delegate helper)
    {
        _il.Frame();
        _il.Call(helper);
    }

    private void Constant(JsValue value)
    {
        _il.Emit(OpCodes.Ldarg_0);
        _il.Int(_sites.Count);
        _sites.Add(new(_position, _position) { Value = value });
        _il.Emit(OpCodes.Ldelem_Ref);
        _il.Generator.Emit(OpCodes.Call, SiteValue);
    }
}
