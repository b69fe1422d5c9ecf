using Acornima;
using Acornima.Ast;
using Jailed.Rewriter;
using Jint;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Interpreter;
using Jint.Runtime.Interpreter.Expressions;

namespace Jailed.Engines;

/// <summary>
/// Throws the commonest <c>TypeError</c>s in Jint's place, with the author's expression in the message. Invariant: it names an
/// expression only if that one is at fault. In doubt it returns, and Jint throws its own error. It runs no script code.
/// </summary>
internal static class ErrorWording
{
    private const int MaxKeyLength = 200;

    /// <summary>build/EngineBuilder/FailureHooks.cs says where each runs.</summary>
    public static void Install()
    {
        Hooks.ReadingOfNothing = (engine, value, property, key) => OnRead((Engine)engine, (JsValue)value, (Node)property, (string?)key);
        Hooks.ReferenceToNothing = (engine, value, key) => OnReference((Engine)engine, (JsValue)value, (JsValue)key);
        Hooks.NotAnObject = (realm, value) => OnNotAnObject(((Realm)realm).GlobalObject.Engine, (JsValue)value);
        Hooks.NotIterable = realm => OnNotIterable(((Realm)realm).GlobalObject.Engine);
        Hooks.WrongOperand = (operation, context) => OnOperand(EngineOf(context), ((JintExpression)operation)._expression);
        Hooks.PatternOfNothing = (context, pattern, value) => OnPattern(EngineOf(context), (Node)pattern, (JsValue)value);
    }

    private static Engine EngineOf(object context) => ((EvaluationContext)context).Engine;

    private static void OnRead(Engine engine, JsValue value, Node property, string? key)
    {
        if (AuthorText.Around(property)?.ParentOf(property) is MemberExpression member) ThrowForMember(engine, member, value, "read", key);
    }

    /// <summary>Jint has made a reference of a member, and is still in the operation that uses it.</summary>
    private static void OnReference(Engine engine, JsValue value, JsValue key)
    {
        var operand = engine.GetLastSyntaxElement() switch
        {
            MemberExpression outer => Unchained(outer.Object) as MemberExpression ?? outer,
            CallExpression call => call.Callee,
            TaggedTemplateExpression tagged => tagged.Tag,
            AssignmentExpression assignment => assignment.Left,
            UnaryExpression unary => unary.Argument,
            _ => null,
        };
        var name = Jint.Runtime.Throw.SafeToDisplayString(key);
        if (Unchained(operand) is not MemberExpression member || (NameOf(member) ?? name) != name) return;
        ThrowForMember(engine, member, value, "read", name);
    }

    private static void OnNotAnObject(Engine engine, JsValue value)
    {
        if (!value.IsNullOrUndefined()) return;
        var last = engine.GetLastSyntaxElement();
        if (last is UnaryExpression { Operator: Operator.Delete, Argument: MemberExpression deleted })
        {
            ThrowForMember(engine, deleted, value, "delete", null);
        }

        if (last is MemberExpression member && (AuthorText.Around(member)?.ParentOf(member) as AssignmentExpression)?.Left == member)
        {
            ThrowForMember(engine, member, value, "set", NameOf(member));
        }

        if (StartingLoop(engine) is { } loop) ThrowNotIterable(engine, loop);
    }

    /// <summary>With an array pattern in the loop's head, it could be an item that is not iterable.</summary>
    private static void OnNotIterable(Engine engine)
    {
        if (StartingLoop(engine) is not { } loop) return;
        if (!new[] { loop.Left }.OutsideFunctions().Any(node => node is ArrayPattern)) ThrowNotIterable(engine, loop);
    }

    /// <summary>After a plain read Jint is still at what it read, and after any other operand it is back at the loop.</summary>
    private static ForOfStatement? StartingLoop(Engine engine)
    {
        var last = engine.GetLastSyntaxElement();
        if (AuthorText.Around(last) is not { } text) return null;
        var place = last is Identifier or MemberExpression ? text.ParentOf(last) : last;
        if (place is ChainExpression) place = text.ParentOf(place);
        return place is ForOfStatement { Left: VariableDeclaration or Identifier } loop ? loop : null;
    }

    private static void ThrowNotIterable(Engine engine, ForOfStatement loop) =>
        Throw(engine, loop.Right, $"{AuthorText.Around(loop)!.Of(loop.Right)} is not iterable");

    private static void OnOperand(Engine engine, Node operation)
    {
        var (operand, expected) = operation switch
        {
            CallExpression call => (call.Callee, "a function"),
            TaggedTemplateExpression tagged => (tagged.Tag, "a function"),
            NewExpression creation => (creation.Callee, "a constructor"),
            _ => (((SpreadElement)operation).Argument, "iterable"),
        };
        if (AuthorText.Around(operand) is not { } text) return;
        Throw(engine, Unchained(operand) is MemberExpression member ? member.Property : operand, $"{text.Of(operand)} is not {expected}");
    }

    private static void OnPattern(Engine engine, Node pattern, JsValue value)
    {
        if (!value.IsNullOrUndefined() || AuthorText.Around(pattern) is not { } text) return;
        var subject = text.ParentOf(pattern) switch
        {
            VariableDeclarator { Init: { } source } => text.Of(source),
            AssignmentExpression assignment => text.Of(assignment.Right),
            Property { Computed: false } property => $"the property {text.Of(property.Key)}",
            IFunction => "the argument",
            _ => "the value",
        };
        Throw(engine, pattern, $"Cannot destructure {text.Of(pattern)}: {subject} is {value}");
    }

    /// <summary>The message starts as V8's does, since some code looks for those words.</summary>
    private static void ThrowForMember(Engine engine, MemberExpression member, JsValue value, string verb, string? key)
    {
        if (AuthorText.Around(member) is not { } text || member.Object is Super) return;
        var doing = verb == "set" ? "setting" : "reading";
        var detail = key is null ? "" : $" ({doing} '{(key.Length > MaxKeyLength ? key[..MaxKeyLength] + "…" : key)}')";
        var owner = text.Of(member.Object);
        var cause = owner == value.ToString() ? "" : $": {owner} is {value}";
        Throw(engine, member.Property, $"Cannot {verb} properties of {value}{detail}{cause}");
    }

    private static void Throw(Engine engine, Node place, string message)
    {
        // A new error takes its position from there.
        engine._lastSyntaxElement = place;
        Jint.Runtime.Throw.TypeError(engine.Realm, message);
    }

    private static Node? Unchained(Node? node) => node is ChainExpression chain ? chain.Expression : node;

    private static string? NameOf(MemberExpression member) => member is { Computed: false, Property: Identifier name } ? name.Name : null;
}
