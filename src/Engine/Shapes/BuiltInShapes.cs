using System.Runtime.CompilerServices;
using Jint.Native.AggregateError;
using Jint.Native.Array;
using Jint.Native.ArrayBuffer;
using Jint.Native.AsyncGenerator;
using Jint.Native.BigInt;
using Jint.Native.Boolean;
using Jint.Native.DataView;
using Jint.Native.Date;
using Jint.Native.Error;
using Jint.Native.Function;
using Jint.Native.Generator;
using Jint.Native.Global;
using Jint.Native.Intl;
using Jint.Native.Iterator;
using Jint.Native.Json;
using Jint.Native.Map;
using Jint.Native.Math;
using Jint.Native.Number;
using Jint.Native.Object;
using Jint.Native.Promise;
using Jint.Native.Reflect;
using Jint.Native.RegExp;
using Jint.Native.Set;
using Jint.Native.String;
using Jint.Native.Symbol;
using Jint.Native.TypedArray;
using Jint.Native.WeakMap;
using Jint.Native.WeakSet;

namespace Jailed.Engines;

/// <summary>The layout that Jint shares between all engines for each built-in object, by how a script would spell the object.</summary>
internal static class BuiltInShapes
{
    /// <summary>Null for an object that has none. An unknown name throws, since its methods would go unguarded.</summary>
    public static BuiltinShape? Of(string owner) => owner switch
    {
        "RegExp" => null,
        "RegExp.prototype" => RegExpPrototype.__builtinShape,
        "globalThis" => GlobalObject.__builtinShape,
        "Object" => ObjectConstructor.__builtinShape,
        "Object.prototype" => ObjectPrototype.__builtinShape,
        "Function.prototype" => FunctionPrototype.__builtinShape,
        "Reflect" => ReflectInstance.__builtinShape,
        "Array" => ArrayConstructor.__builtinShape,
        "Array.prototype" => ArrayPrototype.__builtinShape,
        "String" => StringConstructor.__builtinShape,
        "String.prototype" => StringPrototype.__builtinShape,
        "JSON" => JsonInstance.__builtinShape,
        "Math" => MathInstance.__builtinShape,
        "Number" => NumberConstructor.__builtinShape,
        "Number.prototype" => NumberPrototype.__builtinShape,
        "Boolean.prototype" => BooleanPrototype.__builtinShape,
        "BigInt" => BigIntConstructor.__builtinShape,
        "BigInt.prototype" => BigIntPrototype.__builtinShape,
        "Symbol" => SymbolConstructor.__builtinShape,
        "Symbol.prototype" => SymbolPrototype.__builtinShape,
        "Date" => DateConstructor.__builtinShape,
        "Date.prototype" => DatePrototype.__builtinShape,
        "Error" => ErrorConstructor.__builtinShape,
        "Error.prototype" => ErrorPrototype.__builtinShape,
        "AggregateError.prototype" => AggregateErrorPrototype.__builtinShape,
        "Map" => MapConstructor.__builtinShape,
        "Map.prototype" => MapPrototype.__builtinShape,
        "Set" => SetConstructor.__builtinShape,
        "Set.prototype" => SetPrototype.__builtinShape,
        "WeakMap.prototype" => WeakMapPrototype.__builtinShape,
        "WeakSet.prototype" => WeakSetPrototype.__builtinShape,
        "Promise" => PromiseConstructor.__builtinShape,
        "Promise.prototype" => PromisePrototype.__builtinShape,
        "Iterator" => IteratorConstructor.__builtinShape,
        "Iterator.prototype" => IteratorPrototype.__builtinShape,
        "%IteratorHelperPrototype%" => IteratorHelperPrototype.__builtinShape,
        "%WrapForValidIteratorPrototype%" => WrapForValidIteratorPrototype.__builtinShape,
        "%ArrayIteratorPrototype%" => ArrayIteratorPrototype.__builtinShape,
        "%StringIteratorPrototype%" => StringIteratorPrototype.__builtinShape,
        "%MapIteratorPrototype%" => MapIteratorPrototype.__builtinShape,
        "%SetIteratorPrototype%" => SetIteratorPrototype.__builtinShape,
        "%RegExpStringIteratorPrototype%" => RegExpStringIteratorPrototype.__builtinShape,
        "%GeneratorPrototype%" => GeneratorPrototype.__builtinShape,
        "%AsyncGeneratorPrototype%" => AsyncGeneratorPrototype.__builtinShape,
        "%AsyncFromSyncIteratorPrototype%" => AsyncFromSyncIteratorPrototype.__builtinShape,
        "%AsyncIteratorPrototype%" => AsyncIteratorPrototype.__builtinShape,
        "ArrayBuffer" => ArrayBufferConstructor.__builtinShape,
        "ArrayBuffer.prototype" => ArrayBufferPrototype.__builtinShape,
        "DataView.prototype" => DataViewPrototype.__builtinShape,
        "%TypedArray%" => IntrinsicTypedArrayConstructor.__builtinShape,
        "%TypedArray%.prototype" => IntrinsicTypedArrayPrototype.__builtinShape,
        "Uint8Array" => Uint8ArrayConstructor.__builtinShape,
        "Uint8Array.prototype" => Uint8ArrayPrototype.__builtinShape,
        _ => OfIntl(owner),
    };

    /// <summary>Apart, so that only a process whose scripts name <c>Intl</c> loads these types.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static BuiltinShape OfIntl(string owner) => owner switch
    {
        "Intl" => IntlInstance.__builtinShape,
        "Intl.Collator" => CollatorConstructor.__builtinShape,
        "Intl.DateTimeFormat" => DateTimeFormatConstructor.__builtinShape,
        "Intl.DisplayNames" => DisplayNamesConstructor.__builtinShape,
        "Intl.DurationFormat" => DurationFormatConstructor.__builtinShape,
        "Intl.ListFormat" => ListFormatConstructor.__builtinShape,
        "Intl.NumberFormat" => NumberFormatConstructor.__builtinShape,
        "Intl.PluralRules" => PluralRulesConstructor.__builtinShape,
        "Intl.RelativeTimeFormat" => RelativeTimeFormatConstructor.__builtinShape,
        "Intl.Segmenter" => SegmenterConstructor.__builtinShape,
        "Intl.Collator.prototype" => CollatorPrototype.__builtinShape,
        "Intl.DateTimeFormat.prototype" => DateTimeFormatPrototype.__builtinShape,
        "Intl.NumberFormat.prototype" => NumberFormatPrototype.__builtinShape,
        "Intl.DisplayNames.prototype" => DisplayNamesPrototype.__builtinShape,
        "Intl.DurationFormat.prototype" => DurationFormatPrototype.__builtinShape,
        "Intl.ListFormat.prototype" => ListFormatPrototype.__builtinShape,
        "Intl.PluralRules.prototype" => PluralRulesPrototype.__builtinShape,
        "Intl.RelativeTimeFormat.prototype" => RelativeTimeFormatPrototype.__builtinShape,
        "Intl.Segmenter.prototype" => SegmenterPrototype.__builtinShape,
        "Intl.Locale.prototype" => LocalePrototype.__builtinShape,
        _ => throw new ArgumentOutOfRangeException(nameof(owner), owner, "No built-in has this name."),
    };
}
