using Acornima;
using Acornima.Ast;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Generator;
using Jint.Native.Iterator;
using Jint.Runtime;
using Jint.Runtime.Interpreter;
using Jint.Runtime.Interpreter.Expressions;
using Jint.Runtime.Interpreter.Statements;

namespace Jailed.Engines;

/// <summary>
/// Throws the commonest <c>TypeError</c>s in Jint's place, with the author's expression in the message. Invariant: it names an
/// expression only if that one is at fault. In doubt it returns, and Jint throws its own error. It runs no script code.
/// </summary>
internal static class ErrorWording
{
    private const int MaxKeyLength = 200;

    /// <summary>build/EngineBuilder/FailureHooks.cs says where each runs.</summary>
    /// <param name="running">Gives this thread's engine, for the place where Jint has none at hand.</param>
    public static void Install(Func<Engine?> running)
    {
        Hooks.ReadingOfNothing = (engine, value, property, key) => OnRead((Engine)engine, (JsValue)value, (Node)property, (string?)key);
        Hooks.ReferenceToNothing = (engine, value, key) => OnReference((Engine)engine, (JsValue)value, (JsValue)key);
        Hooks.NotAnObject = (realm, value) => OnNotAnObject(((Realm)realm).GlobalObject.Engine, (JsValue)value);
        Hooks.WrongOperand = (operation, context) => OnOperand(EngineOf(context), ((JintExpression)operation)._expression);
        Hooks.WrongForPattern = (context, pattern, value) => OnPattern(EngineOf(context), (Node)pattern, (JsValue)value);
        Hooks.WrongClass = target => OnInstanceOf(running(), (JsValue)target);
        Hooks.WrongParent = (definition, context) => ThrowIfMissing(EngineOf(context), ((ClassDefinition)definition)._superClass);
        Hooks.CompilingText = realm => OnCompiling(((Realm)realm).GlobalObject.Engine);
        Hooks.Iterating = (value, realm, kind, method, asker) => Iterate(value, realm, asker, kind, method);
    }

    public static IteratorInstance Iterate(
        JsValue value, Realm realm, object asker, GeneratorKind kind = GeneratorKind.Sync, ICallable? method = null) =>
        !value.IsNullOrUndefined() && value.TryGetIterator(realm, out var iterator, kind, method)
            ? iterator
            : throw OnNotIterable(realm.GlobalObject.Engine, asker, value);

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
    }

    /// <summary>Jint's own error is no longer to be had, since asking for the iterator again could run script code.</summary>
    private static JavaScriptException OnNotIterable(Engine engine, object asker, JsValue value)
    {
        if (asker is ArrayPattern pattern) OnPattern(engine, pattern, value);
        var operand = asker switch
        {
            JintForInForOfStatement loop => loop._rightExpression,
            ForOfStatement loop => loop.Right,
            YieldExpression yield => yield.Argument,
            JintYieldExpression yield => ((YieldExpression)yield._expression).Argument,
            _ => null,
        };
        if (AuthorText.Around(operand) is { } text) Throw(engine, operand!, $"{text.Of(operand!)} is not iterable");
        return new(engine.Realm.Intrinsics.TypeError, "The value is not iterable");
    }

    private static void OnInstanceOf(Engine? engine, JsValue target)
    {
        if (!target.IsUndefined() || engine?.GetLastSyntaxElement() is not { } last) return;
        var test = last as BinaryExpression ?? AuthorText.Around(last)?.ParentOf(last) as BinaryExpression;
        if (test is { Operator: Operator.InstanceOf }) ThrowIfMissing(engine, test.Right);
    }

    private static void OnCompiling(Engine engine)
    {
        if (MissingFeatures.RunningModuleNeeds(engine, MissingFeatures.CodeFromStrings) is not { } message) return;
        Jint.Runtime.Throw.TypeError(engine.Realm, message);
    }

    public static void OnOperand(Engine engine, Node operation)
    {
        if (operation is BinaryExpression { Operator: Operator.In } test)
        {
            ThrowIfMissing(engine, test.Right);
            return;
        }

        var (operand, expected) = operation switch
        {
            CallExpression call => (call.Callee, "a function"),
            TaggedTemplateExpression tagged => (tagged.Tag, "a function"),
            NewExpression creation => (creation.Callee, "a constructor"),
            _ => (((SpreadElement)operation).Argument, "iterable"),
        };
        if (AuthorText.Around(operand) is not { } text) return;
        ThrowIfMissing(engine, operand);
        Throw(engine, Unchained(operand) is MemberExpression member ? member.Property : operand, $"{text.Of(operand)} is not {expected}");
    }

    public static void OnPattern(Engine engine, Node pattern, JsValue value)
    {
        var fault = value.IsNullOrUndefined() ? value.ToString() : pattern is ArrayPattern ? "not iterable" : null;
        if (fault is null || AuthorText.Around(pattern) is not { } text) return;
        var parent = text.ParentOf(pattern);
        if (value.IsUndefined()) ThrowIfMissing(engine, (parent as VariableDeclarator)?.Init ?? (parent as AssignmentExpression)?.Right);
        Throw(engine, pattern, $"Cannot destructure {text.Of(pattern)}: {SubjectOf(pattern, text)} is {fault}");
    }

    /// <summary>What a pattern, or the declaration around it, is given.</summary>
    private static string SubjectOf(Node target, AuthorText text) => text.ParentOf(target) switch
    {
        VariableDeclarator { Init: { } source } => text.Of(source),
        (VariableDeclarator or VariableDeclaration) and var declaration => SubjectOf(declaration, text),
        ForOfStatement loop => $"an item of {text.Of(loop.Right)}",
        AssignmentExpression assignment => text.Of(assignment.Right),
        Property { Computed: false } property => $"the property {text.Of(property.Key)}",
        ArrayPattern => "the item",
        IFunction => "the argument",
        _ => "the value",
    };

    /// <summary>The message starts as V8's does, since some code looks for those words.</summary>
    private static void ThrowForMember(Engine engine, MemberExpression member, JsValue value, string verb, string? key)
    {
        if (AuthorText.Around(member) is not { } text || member.Object is Super) return;
        if (value.IsUndefined()) ThrowIfMissing(engine, member.Object);
        var doing = verb == "set" ? "setting" : "reading";
        var detail = key is null ? "" : $" ({doing} '{(key.Length > MaxKeyLength ? key[..MaxKeyLength] + "…" : key)}')";
        var owner = text.Of(member.Object);
        var cause = owner == value.ToString() ? "" : $": {owner} is {value}";
        Throw(engine, member.Property, $"Cannot {verb} properties of {value}{detail}{cause}");
    }

    private static void ThrowIfMissing(Engine engine, Node? operand)
    {
        if (MissingFeatures.Explain(engine, operand) is { } message) Throw(engine, operand!, message);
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
