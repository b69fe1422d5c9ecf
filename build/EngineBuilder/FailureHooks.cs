namespace Jailed.EngineBuilder;

/// <summary>The places where the engine is about to throw a <c>TypeError</c> that does not name the author's expression.</summary>
internal static class FailureHooks
{
    private const string Expressions = "Jint.Runtime.Interpreter.Expressions.";
    private const string Evaluate = "::EvaluateInternal(EvaluationContext)";
    private const string Call = Expressions + "JintCallExpression" + Evaluate;
    private const string Spread =
        Expressions + "JintSpreadExpression::GetValueAndCheckIterator(EvaluationContext,JsValue&,IteratorInstance&)";
    private const string Patterns = Expressions + "DestructuringPatternAssignmentExpression";
    private const string Pattern = Patterns + "::ProcessPatterns(EvaluationContext,DestructuringPattern,JsValue,Environment,Boolean)";
    private const string ArrayPattern = Patterns + "::HandleArrayPattern(EvaluationContext,ArrayPattern,JsValue,Environment,Boolean)";
    private const string Loop =
        "Jint.Runtime.Interpreter.Statements.JintForInForOfStatement::HeadEvaluation(EvaluationContext,IteratorInstance&)";
    private const string Yield = Expressions + "JintYieldExpression::YieldDelegate(EvaluationContext,JsValue)";
    private const string Parameters = "Jint.Runtime.Environments.FunctionEnvironment";
    private const string ObjectParameter = Parameters + "::HandleObjectPattern(EvaluationContext,Boolean,JsValue,ObjectPattern)";
    private const string ArrayParameter = Parameters + "::HandleArrayPattern(EvaluationContext,Boolean,JsValue,ArrayPattern)";
    private const string Read = "Jint.Runtime.TypeConverter::ThrowMemberNullOrUndefinedError(Engine,JsValue,Node,String)";
    private const string Reference = "Jint.Engine::ThrowPropertyNotFound(JsValue,JsValue)";
    private const string Iterate = "Jint.Native.JsValue::GetIterator(Realm,GeneratorKind,ICallable)";
    private const string ToObject = "Jint.Runtime.TypeConverter::ToObjectNonObject(Realm,JsValue)";
    private const string In = Expressions + "JintBinaryExpression/InBinaryExpression" + Evaluate;
    private const string InstanceOf = "Jint.Native.JsValue::InstanceofOperator(JsValue)";
    private const string Class = "Jint.Native.Function.ClassDefinition::BuildConstructorCore(EvaluationContext,Environment,String)";
    private const string Compile = "Jint.Runtime.Host::EnsureCanCompileStrings(Realm,Realm)";
    private const string TypeError = "TypeError";
    private const string Value = "argument";
    private static readonly string[] Operation = ["this", "context"];

    public static readonly Hook[] Hooks =
    [
        new Failing("ReadingOfNothing", Read, "8a501e26", ["engine", "o", "sourceNode", "referencedName"]),
        new Failing("ReferenceToNothing", Reference, "16183a36", ["this", "baseValue", "property"]),
        new Failing("NotAnObject", ToObject, "050ccdbf", ["realm", "value"], At: TypeError),
        new Failing("WrongOperand", Call, "e5bc48e7", Operation, At: "NotFunction"),
        new Failing("WrongOperand", Expressions + "JintNewExpression" + Evaluate, "6b6fd65a", Operation, At: TypeError),
        new Failing("WrongOperand", Expressions + "JintTaggedTemplateExpression" + Evaluate, "b6685262", Operation, At: TypeError),
        new Failing("WrongOperand", Spread, "25e6b5d7", Operation, At: TypeError),
        new Failing("WrongForPattern", ObjectParameter, "6f866c91", ["context", "objectPattern", Value], At: TypeError),

        // These say what a module lacks.
        new Failing("WrongOperand", In, "2701e587", Operation, At: TypeError),
        new Failing("WrongClass", InstanceOf, "5924c111", ["target"], At: "TypeErrorNoEngine"),
        new Failing("WrongParent", Class, "8b6f55e5", Operation, At: TypeError),
        new Failing("CompilingText", Compile, "905d3666", ["callerRealm"]),

        // These leave the test for null to a helper that does not know the pattern.
        new Failing("WrongForPattern", ArrayParameter, "cc5bc6ad", ["context", "arrayPattern", Value], At: TypeError, IfNullish: Value),
        new Failing("WrongForPattern", Pattern, "2e4dc6c9", ["context", "pattern", Value], IfNullish: Value),

        // These leave the error to a helper that does not know who asks.
        new Rerouting("Iterating", Loop, "207059d1", Of: Iterate, Adds: "this"),
        new Rerouting("Iterating", Yield, "2ffb842e", Of: Iterate, Adds: "this"),
        new Rerouting("Iterating", ArrayPattern, "176efee8", Of: Iterate, Adds: "pattern"),
    ];
}

/// <summary>A delegate in <c>Jint.Hooks</c> that may throw a better error than the target is about to.</summary>
/// <param name="Name">What it is called in messages and in <c>Jint.Hooks</c>.</param>
/// <param name="Target">The method that is changed.</param>
/// <param name="Fingerprint">That of the target's code when the hook was last checked.</param>
/// <param name="Passes">The target's parameters that it takes, as objects.</param>
/// <param name="At">It runs before each call of a method whose name ends so.</param>
/// <param name="IfNullish">It runs first if this parameter is null or undefined. With neither, it always runs first.</param>
internal sealed record Failing(string Name, string Target, string Fingerprint, string[] Passes, string? At = null, string? IfNullish = null)
    : Hook(Name, Target, Fingerprint);

/// <summary>A delegate in <c>Jint.Hooks</c>. If the library has set it, the target calls it in place of an instance method.</summary>
/// <param name="Name">What it is called in messages and in <c>Jint.Hooks</c>.</param>
/// <param name="Target">The method that is changed.</param>
/// <param name="Fingerprint">That of the target's code when the hook was last checked.</param>
/// <param name="Of">The method whose instance and arguments it takes.</param>
/// <param name="Adds">The target's parameter that it takes last, as an object.</param>
internal sealed record Rerouting(string Name, string Target, string Fingerprint, string Of, string Adds) : Hook(Name, Target, Fingerprint);
