using System.Reflection.Emit;
using Acornima.Ast;
using Jailed.Engines;
using Jint.Native;

namespace Jailed.Compiler;

// Expressions that make an array, an object or a function.
internal sealed partial class Emitter
{
    private Kind Array(ArrayExpression array)
    {
        Items(array.Elements);
        CallWithFrame(Literals.NewArray);
        return Kind.Boxed;
    }

    /// <summary>Leaves a .NET array of the values on the stack. A null node is a hole.</summary>
    private void Items(IReadOnlyList<Node?> items)
    {
        if (items.Any(item => item is SpreadElement))
        {
            ItemsWithSpreads(items);
            return;
        }

        _il.Int(items.Count);
        _il.Call(Literals.NewItems);
        foreach (var (index, item) in items.Index())
        {
            if (item is null) continue;
            Emit(item, Kind.Boxed);
            _il.Int(index);
            _il.Call(Literals.SetItem);
        }
    }

    private void ItemsWithSpreads(IReadOnlyList<Node?> items)
    {
        _il.Call(Literals.NewList);
        foreach (var item in items)
        {
            if (item is null) _il.Emit(OpCodes.Ldnull);
            else Emit((item as SpreadElement)?.Argument ?? item, Kind.Boxed);
            if (item is SpreadElement) CallAt(Literals.SpreadItems, SiteOf(item));
            else _il.Call(Literals.Add);
        }

        _il.Call(Literals.ItemsOf);
    }

    private Kind Object(ObjectExpression literal)
    {
        var names = literal.Properties.Select(Syntax.FixedName).OfType<string>().Where(Literals.FitsShape).Distinct().ToList();
        if (names.Count == 0 || names.Count < literal.Properties.Count) return ObjectByParts(literal);
        CallAt(Literals.NewShaped, new(literal, _position) { Layout = new(names) });
        foreach (var (slot, property) in literal.Properties.Index())
        {
            _il.Convert(NamedValue(((Property)property).Value, names[slot], Kind.Boxed), Kind.Boxed);
            _il.Int(slot);
            _il.Call(Literals.SetSlot);
        }

        return Kind.Boxed;
    }

    private Kind ObjectByParts(ObjectExpression literal)
    {
        CallWithFrame(literal.Properties.Any(part => part is SpreadElement) ? Literals.NewGrowingObject : Literals.NewObject);
        foreach (var part in literal.Properties)
        {
            if (part is not Property property)
            {
                Emit(((SpreadElement)part).Argument, Kind.Boxed);
                CallAt(Literals.SpreadProperties, SiteOf(part));
                continue;
            }

            Key(property);
            Emit(property.Value, Kind.Boxed);
            _il.Bool(property.Value.IsAnonymousDefinition());
            CallAt(Literals.Define, SiteOf(property));
        }

        return Kind.Boxed;
    }

    private void Key(Property property)
    {
        if (property.FixedName() is { } name)
        {
            Constant(name);
            return;
        }

        Emit(property.Key, Kind.Boxed);
        CallAt(Literals.ToKey, SiteOf(property));
    }

    /// <summary>A value that takes a name, if it defines an anonymous function or class.</summary>
    private Kind NamedValue(Node node, string? name, Kind wanted)
    {
        if (name is null || !node.IsAnonymousDefinition()) return Value(node, wanted);
        return node.IsLeftToInterpreter() ? Interpret(node, name) : Function(node, name);
    }

    private Kind Function(Node function, string? name) =>
        InnerCodeAt(InnerCode.NewFunction, new(function, _position) { Value = ValueOf(name) });

    private Kind Interpret(Node node, string? name) => InnerCodeAt(InnerCode.Interpret, new(node, _position) { Value = ValueOf(name) });

    private Kind InnerCodeAt(Delegate helper, Site site)
    {
        LoadEnvironment();
        return Call(helper, site);
    }

    private static JsString? ValueOf(string? name) => name is null ? null : new(name);
}
