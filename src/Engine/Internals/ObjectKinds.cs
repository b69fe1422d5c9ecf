using Jint.Native;
using Jint.Native.AsyncGenerator;
using Jint.Native.Function;
using Jint.Native.Generator;
using Jint.Native.Map;
using Jint.Native.Object;
using Jint.Native.Set;

namespace Jailed.Engines;

/// <summary>What an object was made as. Its prototype and its tag can say otherwise, so neither is read.</summary>
internal static class ObjectKinds
{
    /// <summary>The name of the built-in class, or else Object.</summary>
    public static string Of(ObjectInstance value) => value switch
    {
        JsObject => "Object",
        JsProxy => "Proxy",
        { IsAnyArray: true } => "Array",
        JsTypedArray view => view.TypeName,
        JsArrayBuffer => "ArrayBuffer",
        JsDataView => "DataView",
        JsMap => "Map",
        JsSet => "Set",
        JsWeakMap => "WeakMap",
        JsWeakSet => "WeakSet",
        JsDate => "Date",
        JsRegExp => "RegExp",
        JsError => "Error",
        JsPromise => "Promise",
        JsArguments => "Arguments",
        GeneratorInstance or AsyncGeneratorInstance => "Generator",
        MapIteratorPrototype.MapIterator => "Map Iterator",
        SetIteratorPrototype.SetIterator => "Set Iterator",
        { IsBoxedNumber: true } => "Number",
        { IsBoxedSymbol: true } => "Symbol",
        { BoxedString: not null } => "String",
        { BoxedBoolean: not null } => "Boolean",
        { BoxedBigInt: not null } => "BigInt",
        ScriptFunction { FunctionDeclaration: { Async: var isAsync, Generator: var isGenerator } } =>
            (isAsync ? "Async" : "") + (isGenerator ? "GeneratorFunction" : "Function"),
        _ => Jint.JsValueExtensions.IsCallable(value) ? "Function" : "Object",
    };

    public static bool IsClass(ObjectInstance value) => value is ScriptFunction { _isClassConstructor: true };
}
