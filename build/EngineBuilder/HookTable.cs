namespace Jailed.EngineBuilder;

/// <summary>
/// Every change that is made to the engine's code. None depends on being set up before the engine's types load.
/// </summary>
internal static class HookTable
{
    private const string Expressions = "Jint.Runtime.Interpreter.Expressions.";
    private const string Operands = Expressions + "ExpressionCache";
    private const string Sums = Expressions + "JintBinaryExpression/AdditionChainExpression";
    private const string Comparer = "Jint.Native.Array.ArrayPrototype/ArrayComparer";
    private const string Dates = "Jint.Native.Date.DatePrototype";
    private const string DateFormats = "Jint.Native.Intl.DateTimeFormatPrototype";
    private const string Objects = "Jint.Native.Object.ObjectInstance";
    private const string WeakMaps = "Jint.Native.JsWeakMap";
    private const string Functions = "Jint.Native.Function.ScriptFunction";
    private const string Generators = "Jint.Native.Generator.GeneratorInstance";
    private const string Definitions = "Jint.Runtime.Interpreter.JintFunctionDefinition";
    private const string FewArguments = "JsValue,JsValue,JsValue,JsValue,JsValue,Int32,State,Boolean";
    private const string Loops = "Jint.Runtime.Interpreter.Statements.JintForInForOfStatement";
    private const string LoopArguments =
        "EvaluationContext,JintExpression,ProbablyBlockStatement&,IteratorInstance,"
        + "IterationKind,LhsKind,ForOfSuspendData,Boolean,IteratorKind";
    private const string Initialize = "Jint.Runtime.Reference::InitializeReferencedBinding(JsValue,DisposeHint)";
    private const string GetValue = Expressions + "JintExpression::GetValue(EvaluationContext)";
    private const string Check = "Jint.Engine::RunBeforeExecuteStatementChecks(StatementOrExpression)";
    private const string ToLocal = "DateTime::ToLocalTime()";

    /// <summary>Fields for the library's use. One that is no flag can hold any object.</summary>
    public static readonly Field[] Fields =
    [
        new(Objects, "_hiddenState"),
        new("Jint.Engine", "_interpretsOnly", IsFlag: true),
        new("Jint.Engine", "_runningCode"),
        new(Definitions + "/State", "_hotSpot"),
        new(Definitions, "_caches"),
        new(Functions, "_closure"),
        new(Generators, "_suspension"),
    ];

    public static readonly Hook[] Hooks =
    [
        // Parsing digits takes more than linear time and cannot be interrupted. Storing in a BigInt64Array has no other guard.
        new Before("ParsingBigInt", "Jint.Runtime.TypeConverter::TryStringToBigInt(String,BigInteger&)", "e1cb7b01", Passes: "str"),

        // What only the native stack holds can be found only if it was noted as it was made: values, and lists of operands.
        new Before("Allocating", "Jint.Native.Object.ObjectInstance::.ctor(Engine,ObjectClass,InternalTypes)", "dc4e25e1", Passes: "this"),
        new Before("Allocating", "Jint.Native.JsString::.ctor(String,InternalTypes)", "61982f2a", Passes: "this"),
        new Before("Allocating", "Jint.Native.JsBigInt::.ctor(BigInteger)", "93ff3ff3", Passes: "this"),
        new Before("Allocating", Operands + "::BuildArguments(EvaluationContext,JsValue[],Int32)", "b620d1f6", Passes: "targetArray"),
        new Before("Allocating", Operands + "::BuildArgumentsWithSpreads(EvaluationContext,List`1,Int32)", "1e593472", Passes: "target"),

        // The collector takes quadratic time over a chain of entries in weak tables. These keep them in a field of each object.
        new Replacing("FindPrivate", Objects + "::PrivateElementFind(PrivateName)", "a14aca1f"),
        new Replacing("AddPrivateField", Objects + "::PrivateFieldAdd(PrivateName,JsValue)", "c1e2a7f8"),
        new Replacing("AddPrivateMethod", Objects + "::PrivateMethodOrAccessorAdd(PrivateElement)", "5aece05f"),
        new Replacing("WeakMapHas", WeakMaps + "::WeakMapHas(JsValue)", "7e67c1cc"),
        new Replacing("WeakMapGet", WeakMaps + "::WeakMapGet(JsValue)", "45f0fc81"),
        new Replacing("WeakMapSet", WeakMaps + "::WeakMapSet(JsValue,JsValue)", "4fa12eeb"),
        new Replacing("WeakMapDelete", WeakMaps + "::WeakMapDelete(JsValue)", "2273f12d"),
        new Replacing("WeakMapInsert", WeakMaps + "::GetOrInsert(JsValue,JsValue)", "602ef974"),
        new Replacing("WeakMapCompute", WeakMaps + "::GetOrInsertComputed(JsValue,ICallable)", "f5f46c21"),

        // Every way into a script's function, and every loop, is counted, and leads to compiled code once there is some.
        new Replacing("Call", Functions + "::Call(JsValue,JsValue[])", "35bd0b7d"),
        new Replacing("CallInFrame", Functions + "::CallWithStackFrame(JsValue,JsValue[])", "f1ea7012"),
        new Replacing("CallWithFew", Functions + $"::CallFromRegisters({FewArguments})", "d5f82dd5"),
        new Replacing("Construct", Functions + "::Jint.Native.IConstructor.Construct(JsValue[],JsValue)", "b9a59dbd"),
        new Replacing("ConstructInFrame", Functions + "::ConstructWithStackFrame(JsValue[],JsValue)", "6cdebf6d"),
        new Trying("Resuming", Generators + "::ResumeExecution(ExecutionContext&,EvaluationContext)", "7bf7383c"),
        new After("StatementBuilt", "Jint.Runtime.Interpreter.Statements.JintStatement::Build(Statement)", "73f43473"),

        // After ?? alone, the position would depend on which side was taken, and compiled code could not know it.
        new Replacing("Coalescing", Expressions + "NullishCoalescingExpression::GetValue(EvaluationContext)", "2be9bb36"),

        // For a + b + c, it would depend on whether an earlier run had met strings.
        new Before("Adding", Sums + "::EvaluateInternal(EvaluationContext)", "f7e1c2c7", "this"),

        // In for (x of list), Jint overwrites x even if it is a constant or not yet declared.
        new Rerouting("BindingItem", Loops + $"::BodyEvaluation({LoopArguments})", "1e75f0e8", Of: Initialize, Adds: "this"),

        // In a typed array, Jint stores a number beyond 2^63 as all ones, and takes the number -0 for no index.
        new Replacing("WholeItem", "Jint.Native.JsArrayBuffer::DoubleToInt64(Double)", "002b1c3a"),
        new Replacing("ItemIndex", "Jint.Runtime.TypeConverter::CanonicalNumericIndexString(JsValue)", "50879dbd"),

        // Sorting reads the clock for each comparison. It need only count as a statement.
        new Rerouting("Comparing", Comparer + "::Compare(JsValue,JsValue)", "1f27bc1f", Of: Check, Adds: "this"),

        // Jint appends to a string in place, which changes it wherever else it is held.
        new Replacing("Append", "Jint.Native.JsString::Append(Realm,String)", "d5b52d72"),
        new Replacing("AppendInPlace", "Jint.Native.JsString/ConcatenatedString::Append(Realm,String)", "4d03339f"),

        // Jint's commonest errors do not say which expression is at fault.
        .. FailureHooks.Hooks,

        // If the list of for (const x of list) throws, Jint stays in the loop's scope, where an outer x cannot be used.
        new Rerouting("ReadingList", Loops + "::HeadEvaluation(EvaluationContext,IteratorInstance&)", "631b8ef2", GetValue, "this"),

        // The provider lists and sorts all the system's time zones as it loads. Only Temporal uses it, which scripts do not get.
        new Instead("NoZoneList", "Jint.Options/TemporalOptions::.ctor()", "2b25dcf2", "DefaultTimeZoneProvider::get_Instance()", null),

        // Finding the machine's zone can read the whole zone folder, and every engine is given a zone of its own.
        new Instead("NoLocalZone", "Jint.Options::.cctor()", "7fd4a253", "TimeZoneInfo::get_Local()", "get_Utc"),

        // Jint misplaces skipped and repeated local times, and names a zone in the machine's language.
        new Replacing("LocalToUtc", Dates + "::Utc(DatePresentation)", "a87d9822"),
        new Replacing("ZoneText", Dates + "::TimeZoneString(DatePresentation)", "1222cce0"),

        // Given a text or a date, the constructor ignores the subclass that called it.
        new Replacing("NewDate", "Jint.Native.Date.DateConstructor::ConstructUnlikely(JsValue[],JsValue)", "c6abff93"),

        // Jint's own Intl, which serves where ICU is absent, moves dates into the machine's zone. Left in UTC, they get the engine's.
        new Instead("NoLocalTime", DateFormats + "::ToDateTimeWithOriginalYear(JsValue,Nullable`1&)", "2ec49018", ToLocal, "ToUniversalTime"),
        new Instead("NoLocalTime", DateFormats + "::ToDateTimeForRange(JsValue)", "ae5d40b9", ToLocal, "ToUniversalTime"),

        // .NET and ICU remember each culture that was ever asked for, so made-up names would fill the process.
        new Replacing("CultureOfTag", "Jint.Native.Intl.IntlUtilities::CreateCultureInfo(String)", "e83f1db9"),
    ];
}

internal sealed record Field(string Type, string Name, bool IsFlag = false);

/// <param name="Name">What it is called in messages and in <c>Jint.Hooks</c>.</param>
/// <param name="Target">The method that is changed.</param>
/// <param name="Fingerprint">That of the target's code when the hook was last checked. With any other, the build fails.</param>
internal abstract record Hook(string Name, string Target, string Fingerprint);

/// <summary>A delegate in <c>Jint.Hooks</c>. If the library has set it, it runs first in the target, with one argument.</summary>
internal sealed record Before(string Name, string Target, string Fingerprint, string Passes) : Hook(Name, Target, Fingerprint);

/// <summary>A delegate in <c>Jint.Hooks</c> that takes the target's instance. Unless it gives null, that is the target's result.</summary>
internal sealed record Trying(string Name, string Target, string Fingerprint) : Hook(Name, Target, Fingerprint);

/// <summary>A delegate in <c>Jint.Hooks</c>. If the library has set it, it takes the target's result and gives another.</summary>
internal sealed record After(string Name, string Target, string Fingerprint) : Hook(Name, Target, Fingerprint);

/// <summary>A delegate in <c>Jint.Hooks</c>. If the library has set it, it runs in place of the target, with all its arguments.</summary>
internal sealed record Replacing(string Name, string Target, string Fingerprint) : Hook(Name, Target, Fingerprint);

/// <summary>Where the target calls a method with no parameters, it calls another of the same type, or takes null for a static one.</summary>
internal sealed record Instead(string Name, string Target, string Fingerprint, string Of, string? Method) : Hook(Name, Target, Fingerprint);
