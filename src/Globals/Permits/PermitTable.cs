using Jailed.Engines;
using Jint.Native;
using Jint.Native.Symbol;
using static Jailed.Globals.Verdict;

namespace Jailed.Globals;

/// <summary>
/// Policy: a verdict for every member of every built-in that a script can reach. A method that is not listed is
/// refused. <see cref="ShapePatch"/> and <see cref="BuiltInScope"/> enforce it, and <see cref="IntlPermits"/> continues it.
/// </summary>
internal static class PermitTable
{
    private static readonly Verdict ManyNumbers = new(CallGuards.CoercingNumbers, IsSafeWithTwoArguments: true);

    private static readonly Verdict ErrorStackGetter =
        Guarded((guard, self, _) => self is JsError error ? ErrorStack.Of(error) : guard.CallOriginal(self));

    public static readonly Owner RegExpMembers = new("RegExp.prototype")
    {
        { Bounded, "toString dotAll flags global hasIndices ignoreCase multiline source sticky unicode unicodeSets @search" },
        { RegExpGuards.Exec, "exec" },
        { RegExpGuards.Test, "test" },
        { RegExpGuards.Match, "@match" },
        { RegExpGuards.MatchAll, "@matchAll" },
        { RegExpGuards.Split, "@split" },
        { ReplaceGuards.RegExpReplace, "@replace" },
        { Refused("it compiles a pattern outside the limits"), "compile" },
    };

    public static readonly Owner RegExpStatics = new("RegExp")
    {
        { Bounded, "@species input $_ lastMatch $& lastParen $+ leftContext $` rightContext $' $1 $2 $3 $4 $5 $6 $7 $8 $9" },
        { StringGuards.Escape, "escape" },
    };

    public static readonly Owner[] Owners =
    [
        new("globalThis")
        {
            { Bounded, "isFinite isNaN" },
            { StringGuards.Encode, "encodeURI encodeURIComponent escape" },
            { StringGuards.Decode, "decodeURI decodeURIComponent unescape" },
        },
        new("Object")
        {
            { Bounded, "defineProperty getOwnPropertyDescriptor getPrototypeOf hasOwn is isExtensible preventExtensions setPrototypeOf" },
            { ObjectGuards.ListingKeys(0, 1), "keys values getOwnPropertyNames freeze seal isFrozen isSealed" },
            { ObjectGuards.ListingKeys(0, 4), "entries getOwnPropertyDescriptors" },
            { ObjectGuards.ListingKeys(1, 1), "create defineProperties" },
            { ObjectGuards.ListingSymbols, "getOwnPropertySymbols" },
            { ObjectGuards.Assign, "assign" },
            { CallGuards.Draining, "fromEntries groupBy" },
        },
        new("Object.prototype")
        {
            { Bounded, "hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf __proto__" },
            { Bounded, "__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__" },
        },
        new("Function.prototype")
        {
            { Bounded, "toString arguments caller @hasInstance" },
            { CallGuards.Forwarding, "call" },
            { CallGuards.TakingList(1), "apply" },
            { CallGuards.Bind, "bind" },
        },
        new("Reflect")
        {
            { Bounded, "defineProperty deleteProperty get getOwnPropertyDescriptor getPrototypeOf" },
            { Bounded, "has isExtensible preventExtensions set setPrototypeOf" },
            { CallGuards.TakingList(2), "apply" },
            { CallGuards.TakingList(1), "construct" },
            { ObjectGuards.ListingSymbols, "ownKeys" },
        },
        new("Array")
        {
            { Bounded, "isArray of @species" },
            { ArrayGuards.From, "from" },
            { ArrayGuards.FromAsync, "fromAsync" },
        },
        new("Array.prototype")
        {
            { Bounded, "at entries keys values pop push toString @iterator @unscopables" },
            { ArrayGuards.Visiting, "every find findIndex findLast findLastIndex forEach reduce reduceRight some" },
            { CallGuards.KeepingList(ArrayGuards.Visiting), "filter" },
            { ArrayGuards.Rearranging, "copyWithin fill reverse shift splice unshift" },
            { ArrayGuards.Copying, "toReversed toSpliced with" },
            { ArrayGuards.Searching, "includes indexOf lastIndexOf" },
            { ArrayGuards.Slice, "slice" },
            { ArrayGuards.Concat, "concat" },
            { ArrayGuards.Map, "map" },
            { FlatGuards.Flat, "flat" },
            { FlatGuards.FlatMap, "flatMap" },
            { JoinGuards.Join, "join" },
            { JoinGuards.ToLocaleString, "toLocaleString" },
            { CallGuards.KeepingList(SortGuards.Sort), "sort" },
            { CallGuards.KeepingList(SortGuards.ToSorted), "toSorted" },
        },
        new("String") { { ManyNumbers, "fromCharCode fromCodePoint" }, { JoinGuards.Raw, "raw" } },
        new("String.prototype")
        {
            { Bounded, "at charAt charCodeAt codePointAt endsWith startsWith isWellFormed" },
            { Bounded, "toWellFormed slice substr substring toString valueOf" },
            { Bounded, "trim trimEnd trimStart trimLeft trimRight big blink bold fixed italics small strike sub sup" },
            { IteratorGuards.OfString, "@iterator" },
            { StringGuards.WithAttribute, "anchor fontcolor fontsize link" },
            { Bounded, "toLowerCase toUpperCase" },
            { IntlMember.Method(LocaleMethods.ChangeCase(toUpper: false), ApproximateIntl.ChangeCase), "toLocaleLowerCase" },
            { IntlMember.Method(LocaleMethods.ChangeCase(toUpper: true), ApproximateIntl.ChangeCase), "toLocaleUpperCase" },
            { IntlMember.Method(LocaleMethods.Compare, ApproximateIntl.LocaleCompare), "localeCompare" },
            { StringGuards.Pad, "padEnd padStart" },
            { StringGuards.Repeat, "repeat" },
            { StringGuards.Normalize, "normalize" },
            { JoinGuards.Concat, "concat" },
            { SearchGuards.IndexOf, "indexOf" },
            { SearchGuards.Includes, "includes" },
            { SearchGuards.LastIndexOf, "lastIndexOf" },
            { SearchGuards.Split, "split" },
            { ReplaceGuards.Replace, "replace" },
            { ReplaceGuards.ReplaceAll, "replaceAll" },
            { RegExpGuards.StringMethod(GlobalSymbolRegistry.Match), "match" },
            { RegExpGuards.StringMethod(GlobalSymbolRegistry.MatchAll), "matchAll" },
            { RegExpGuards.StringMethod(GlobalSymbolRegistry.Search), "search" },
        },
        RegExpStatics,
        RegExpMembers,
        new("JSON")
        {
            { Bounded, "isRawJSON rawJSON" },
            { JsonReader.Parse, "parse" },
            { JsonWriter.Stringify, "stringify" },
        },
        new("Math")
        {
            { Bounded, "E LN10 LN2 LOG10E LOG2E PI SQRT1_2 SQRT2 abs acos acosh asin" },
            { Bounded, "asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1" },
            { Bounded, "f16round floor fround imul log log10 log1p log2 pow random round sign sin sinh sqrt tan tanh trunc" },
            { ManyNumbers, "hypot max min" },
            { CallGuards.Draining, "sumPrecise" },
        },
        new("Number")
        {
            { Bounded, "EPSILON MAX_SAFE_INTEGER MAX_VALUE MIN_SAFE_INTEGER MIN_VALUE NEGATIVE_INFINITY NaN POSITIVE_INFINITY" },
            { Bounded, "isFinite isInteger isNaN isSafeInteger parseFloat parseInt" },
        },
        new("Number.prototype")
        {
            { Bounded, "toExponential toFixed toPrecision toString valueOf" },
            { IntlMember.Method(LocaleMethods.FormatNumber), "toLocaleString" },
        },
        new("Boolean.prototype") { { Bounded, "toString valueOf" } },
        new("BigInt") { { BigIntGuards.Truncate, "asIntN asUintN" } },
        new("BigInt.prototype")
        {
            { Bounded, "valueOf" },
            { BigIntGuards.ToText, "toString" },
            { IntlMember.Method(LocaleMethods.FormatBigInt), "toLocaleString" },
        },
        new("Symbol")
        {
            { Bounded, "for keyFor asyncDispose asyncIterator dispose hasInstance" },
            { Bounded, "isConcatSpreadable iterator match matchAll replace search" },
            { Bounded, "species split toPrimitive toStringTag unscopables" },
        },
        new("Symbol.prototype") { { Bounded, "toString valueOf description @toPrimitive" } },
        new("Date") { { Bounded, "UTC now parse" } },
        new("Date.prototype")
        {
            { Bounded, "getDate getDay getFullYear getHours getMilliseconds getMinutes" },
            { Bounded, "getMonth getSeconds getTime getTimezoneOffset getYear" },
            { Bounded, "getUTCDate getUTCDay getUTCFullYear getUTCHours getUTCMilliseconds getUTCMinutes getUTCMonth getUTCSeconds" },
            { Bounded, "setDate setFullYear setHours setMilliseconds setMinutes setMonth setSeconds setTime setYear" },
            { Bounded, "setUTCDate setUTCFullYear setUTCHours setUTCMilliseconds setUTCMinutes setUTCMonth setUTCSeconds" },
            { Bounded, "toDateString toISOString toJSON toString toTimeString toUTCString toGMTString valueOf @toPrimitive" },
            { IntlMember.Method(LocaleMethods.FormatDate(DateHalves.Both)), "toLocaleString" },
            { IntlMember.Method(LocaleMethods.FormatDate(DateHalves.Date)), "toLocaleDateString" },
            { IntlMember.Method(LocaleMethods.FormatDate(DateHalves.Time)), "toLocaleTimeString" },
            { Refused("it leads to Temporal"), "toTemporalInstant" },
        },
        new("Error") { { Bounded, "isError" } },
        new("Error.prototype") { { Bounded, "message toString" }, { ErrorStackGetter, "stack" } },
        new("AggregateError.prototype") { { Bounded, "message" } },
        new("Map") { { Bounded, "@species" }, { CallGuards.Draining, "groupBy" } },
        new("Map.prototype")
        {
            { Bounded, "clear delete entries get getOrInsert getOrInsertComputed has keys set values size @iterator" },
            { CallGuards.CallingBack, "forEach" },
        },
        new("Set") { { Bounded, "@species" } },
        new("Set.prototype")
        {
            { Bounded, "add clear delete entries has keys values size @iterator" },
            { CallGuards.CallingBack, "forEach" },
            { CallGuards.CombiningSets, "difference intersection isDisjointFrom isSubsetOf isSupersetOf symmetricDifference union" },
        },
        new("WeakMap.prototype") { { Bounded, "delete get getOrInsert getOrInsertComputed has set" } },
        new("WeakSet.prototype") { { Bounded, "add delete has" } },
        new("Promise")
        {
            { Bounded, "reject resolve try withResolvers @species" },
            { CallGuards.Draining, "all allSettled race" },
            { CallGuards.PromiseAny, "any" },
            { ObjectGuards.ListingKeys(0, 4), "allKeyed allSettledKeyed" },
        },
        new("Promise.prototype") { { Bounded, "catch finally then" } },
        new("Iterator")
        {
            { Bounded, "concat from" },
            { CallGuards.Draining, "zip" },
            { ObjectGuards.ListingKeys(0, 4), "zipKeyed" },
        },
        new("Iterator.prototype")
        {
            { Bounded, "next @dispose @iterator" },
            { IteratorGuards.Stepping, "chunks drop includes take windows" },
            { IteratorGuards.CallingBack, "every filter find flatMap forEach map reduce some" },
            { IteratorGuards.ToArray, "toArray" },
            { IteratorGuards.Join, "join" },
        },
        new("%IteratorHelperPrototype%") { { IteratorGuards.Nesting, "next return" } },
        new("%WrapForValidIteratorPrototype%") { { IteratorGuards.Nesting, "next return" } },
        new("%ArrayIteratorPrototype%") { { Bounded, "next" } },
        new("%StringIteratorPrototype%") { { Bounded, "next" } },
        new("%MapIteratorPrototype%") { { Bounded, "next" } },
        new("%SetIteratorPrototype%") { { Bounded, "next" } },
        new("%RegExpStringIteratorPrototype%") { { Bounded, "next" } },
        new("%GeneratorPrototype%") { { Bounded, "next return throw" } },
        new("%AsyncGeneratorPrototype%") { { Bounded, "next return throw" } },
        new("%AsyncFromSyncIteratorPrototype%") { { Bounded, "next return throw" } },
        new("%AsyncIteratorPrototype%")
        {
            { Bounded, "@asyncDispose @asyncIterator" },
            { Refused("it is not part of ES2025"), "constructor drop every filter find flatMap forEach map reduce some take toArray" },
        },
        new("ArrayBuffer") { { Bounded, "isView @species" } },
        new("ArrayBuffer.prototype")
        {
            { Bounded, "slice sliceToImmutable byteLength detached immutable maxByteLength resizable" },
            { BufferGuards.Resizing, "resize transfer transferToFixedLength transferToImmutable" },
        },
        new("DataView.prototype")
        {
            { Bounded, "getBigInt64 getBigUint64 getFloat16 getFloat32 getFloat64 getInt16 getInt32 getInt8 getUint16 getUint32 getUint8" },
            { Bounded, "setFloat16 setFloat32 setFloat64 setInt16 setInt32 setInt8" },
            { Bounded, "setUint16 setUint32 setUint8 buffer byteLength byteOffset" },
            { Bounded, "setBigInt64 setBigUint64" },
        },
        new("%TypedArray%")
        {
            { Bounded, "@species" },
            { BufferGuards.From, "from" },
            { BufferGuards.Of, "of" },
        },
        new("%TypedArray%.prototype")
        {
            { Bounded, "at copyWithin entries includes indexOf keys lastIndexOf reverse slice subarray values" },
            { Bounded, "buffer byteLength byteOffset toString @iterator" },
            { CallGuards.CallingBack, "every find findIndex findLast findLastIndex forEach reduce reduceRight some" },
            { BufferGuards.Fill, "fill" },
            { BufferGuards.Map, "map" },
            { CallGuards.KeepingList(BufferGuards.Filter), "filter" },
            { BufferGuards.Set, "set" },
            { BufferGuards.Copying, "toReversed with" },
            { JoinGuards.TypedJoin, "join" },
            { JoinGuards.TypedToLocaleString, "toLocaleString" },
            { CallGuards.KeepingList(SortGuards.SortTyped), "sort toSorted" },
        },
        new("Uint8Array") { { StringGuards.Decode, "fromBase64 fromHex" } },
        new("Uint8Array.prototype")
        {
            { StringGuards.Decode, "setFromBase64 setFromHex" },
            { BufferGuards.ToText, "toBase64 toHex" },
        },
    ];
}
