using System.Numerics;
using Jint;
using Jint.Native;
using Jint.Native.BigInt;
using Jint.Native.Boolean;
using Jint.Native.Error;
using Jint.Native.Number;
using Jint.Native.Object;
using Jint.Native.String;
using Jint.Native.Symbol;
using Jint.Runtime;
using Jint.Runtime.Interpreter.Expressions;

namespace Jailed.Engines;

/// <summary>What kind of value something is, and what it holds. None of it runs script code, unless it says so.</summary>
internal static class ValueInternals
{
    extension(JsValue value)
    {
        public bool IsNullish => value.IsNullOrUndefined();

        /// <summary>As <c>Array.isArray</c> tells: also a view or a proxy of one. It throws for a revoked proxy.</summary>
        public bool IsAnyArray => value.IsArray();

        public bool IsProxy => value is JsProxy;

        public bool IsWeakMap => value is JsWeakMap;

        public bool IsWeakSet => value is JsWeakSet;

        public bool IsBoxedNumber => value is NumberInstance;

        public bool IsBoxedSymbol => value is SymbolInstance;

        public JsString? BoxedString => (value as StringInstance)?.StringData;

        public JsBoolean? BoxedBoolean => (value as BooleanInstance)?.BooleanData;

        public JsBigInt? BoxedBigInt => (value as BigIntInstance)?.BigIntData;

        /// <summary>Null for another value, and for a revoked proxy.</summary>
        public ObjectInstance? ProxyTarget => (value as JsProxy)?._target;

        /// <summary>Between primitives. Null when they have no order, as with NaN.</summary>
        public bool? IsLessThan(JsValue other) => JintExpression.Compare(value, other) is JsBoolean answer ? answer._value : null;

        /// <summary>Reads a property of an object or a primitive, which may run a getter.</summary>
        public JsValue GetMember(Realm realm, JsValue key) => value.GetV(realm, key);
    }

    extension(JsNumber number)
    {
        public double Value => number._value;
    }

    extension(JsBoolean flag)
    {
        public bool Value => flag._value;
    }

    extension(JsBigInt integer)
    {
        public BigInteger Value => integer._value;
    }

    extension(JsDate date)
    {
        public JsDate Copy() => new(date.Engine, date._dateValue);

        public string ToIsoText() => date.Engine.Intrinsics.Date.PrototypeObject.ToISOString(date).ToString();
    }

    extension(ErrorInstance error)
    {
        /// <summary>The .NET exception that the error was made for.</summary>
        public Exception? HostException => error.ClrException;
    }
}
