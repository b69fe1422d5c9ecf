namespace Jailed.EngineBuilder;

/// <summary>
/// Every change that is made to the engine's code. Each hook is a delegate in the class <c>Jint.Hooks</c>, which the
/// library fills.
/// </summary>
internal static class HookTable
{
    private const string Operands = "Jint.Runtime.Interpreter.Expressions.ExpressionCache";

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

        // The provider lists and sorts all the system's time zones as it loads. Only Temporal uses it, which scripts do not get.
        new Instead("TemporalZones", "Jint.Options/TemporalOptions::.ctor()", "2b25dcf2", Of: "DefaultTimeZoneProvider::get_Instance()"),

        // Finding the machine's zone can read the whole zone folder, and every engine is given a zone of its own.
        new Instead("DefaultZone", "Jint.Options::.cctor()", "7fd4a253", Of: "TimeZoneInfo::get_Local()"),
    ];
}

/// <param name="Name">The delegate's name.</param>
/// <param name="Target">The method that calls it.</param>
/// <param name="Fingerprint">That of the target's code when the hook was last checked. With any other, the build fails.</param>
internal abstract record Hook(string Name, string Target, string Fingerprint);

/// <summary>An <c>Action&lt;object&gt;</c> that runs first in the target, if it is set, and gets one of its arguments.</summary>
internal sealed record Before(string Name, string Target, string Fingerprint, string Passes) : Hook(Name, Target, Fingerprint);

/// <summary>A <c>Func&lt;T&gt;</c> that stands in for the target's reading of a static property.</summary>
internal sealed record Instead(string Name, string Target, string Fingerprint, string Of) : Hook(Name, Target, Fingerprint);
