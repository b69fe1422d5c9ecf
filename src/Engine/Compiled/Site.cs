using Acornima;
using Acornima.Ast;
using Jint;
using Jint.Native;
using Jint.Runtime.Interpreter;
using Jint.Runtime.Interpreter.Expressions;

namespace Jailed.Engines;

/// <summary>
/// One operation in compiled code, as its helper needs to know it. The code passes only its number. It is one of Jint's
/// expressions so that it can stand for the callee in a frame of a stack trace.
/// </summary>
/// <param name="node">What the operation was compiled from.</param>
/// <param name="position">What the interpreter would have evaluated last. Errors take their line and column from it.</param>
internal sealed class Site(Node node, Node position) : JintExpression(CalleeOf(node)!), ISharedBetweenCalls
{
    public readonly Node Node = node;
    public readonly Node Position = position;
    private Key _key;

    public Operator Operator { get; init; }

    /// <summary>True where the interpreter makes a reference and then reads that, which words some errors differently.</summary>
    public bool IsReference { get; init; }

    /// <summary>The cell of the checkpoint that it calls.</summary>
    public int Cell { get; init; }

    /// <summary>The variables of a scope, or the keys of an object literal.</summary>
    public Layout? Layout { get; init; }

    /// <summary>A constant, or the name of a property, a variable or a new function.</summary>
    public JsValue? Value { get; init; }

    public string Name
    {
        get => _key.Name;
        init => (_key, Value, IsSpecialName) = (value, JsString.Create(value), PropertyLookup.IsSpecial(value));
    }

    public ref readonly Key Key => ref _key;

    /// <summary>True if some kind of object keeps a property of this name outside its table.</summary>
    public bool IsSpecialName { get; private init; }

    public override object EvaluateInternal(EvaluationContext context) => throw new InvalidOperationException("A site is never run.");

    private static Expression? CalleeOf(Node node) => node switch
    {
        CallExpression call => call.Callee,
        NewExpression creation => creation.Callee,
        _ => null,
    };
}
