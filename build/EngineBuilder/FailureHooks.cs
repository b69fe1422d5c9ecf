namespace Jailed.EngineBuilder;

/// <summary>The places where the engine is about to throw a <c>TypeError</c> that does not name the author's expression.</summary>
internal static class FailureHooks
{
    private const string Expressions = "Jint.Runtime.Interpreter.Expressions.";
    private const string Evaluate = "::EvaluateInternal(EvaluationContext)";
    private const string Call = Expressions + "JintCallExpression" + Evaluate;
    private const string Spread =
        Expressions + "JintSpreadExpression::GetValueAndCheckIterator(EvaluationContext,JsValue&,IteratorInstance&)";
    private const string Pattern = Expressions
        + "DestructuringPatternAssignmentExpression::ProcessPatterns(EvaluationContext,DestructuringPattern,JsValue,Environment,Boolean)";
    private const string Parameters = "Jint.Runtime.Environments.FunctionEnvironment";
    private const string ObjectParameter = Parameters + "::HandleObjectPattern(EvaluationContext,Boolean,JsValue,ObjectPattern)";
    private const string ArrayParameter = Parameters + "::HandleArrayPattern(EvaluationContext,Boolean,JsValue,ArrayPattern)";
    private const string Read = "Jint.Runtime.TypeConverter::ThrowMemberNullOrUndefinedError(Engine,JsValue,Node,String)";
    private const string Reference = "Jint.Engine::ThrowPropertyNotFound(JsValue,JsValue)";
    private const string Iterate = "Jint.Native.JsValue::GetIterator(Realm,GeneratorKind,ICallable)";
    private const string ToObject = "Jint.Runtime.TypeConverter::ToObjectNonObject(Realm,JsValue)";
    private const string TypeError = "TypeError";
    private static readonly string[] Operation = ["this", "context"];

    public static readonly Hook[] Hooks =
    [
        new Failing("ReadingOfNothing", Read, "8a501e26", ["engine", "o", "sourceNode", "referencedName"]),
        new Failing("ReferenceToNothing", Reference, "16183a36", ["this", "baseValue", "property"]),
        new Failing("NotAnObject", ToObject, "050ccdbf", ["realm", "value"], At: TypeError),
        new Failing("NotIterable", Iterate, "0c6e08e0", ["realm"], At: TypeError),
        new Failing("WrongOperand", Call, "e5bc48e7", Operation, At: "NotFunction"),
        new Failing("WrongOperand", Expressions + "JintNewExpression" + Evaluate, "6b6fd65a", Operation, At: TypeError),
        new Failing("WrongOperand", Expressions + "JintTaggedTemplateExpression" + Evaluate, "b6685262", Operation, At: TypeError),
        new Failing("WrongOperand", Spread, "25e6b5d7", Operation, At: TypeError),
        new Failing("PatternOfNothing", ObjectParameter, "6f866c91", ["context", "objectPattern", "argument"], At: TypeError),

        // These leave the test to a helper that does not know the pattern.
        new Failing("PatternOfNothing", ArrayParameter, "cc5bc6ad", ["context", "arrayPattern", "argument"], IfNullish: "argument"),
        new Failing("PatternOfNothing", Pattern, "2e4dc6c9", ["context", "pattern", "argument"], IfNullish: "argument"),
    ];
}

/// <summary>A delegate in <c>Jint.Hooks</c> that may throw a better error than the target is about to.</summary>
/// <param name="Name">What it is called in messages and in <c>Jint.Hooks</c>.</param>
/// <param name="Target">The method that is changed.</param>
/// <param name="Fingerprint">That of the target's code when the hook was last checked.</param>
/// <param name="Passes">The target's parameters that it takes, as objects.</param>
/// <param name="At">It runs before each call of a method whose name ends so. Without this, it runs first.</param>
/// <param name="IfNullish">It runs only if this parameter is null or undefined.</param>
internal sealed record Failing(string Name, string Target, string Fingerprint, string[] Passes, string? At = null, string? IfNullish = null)
    : Hook(Name, Target, Fingerprint);
