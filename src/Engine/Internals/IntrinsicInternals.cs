using Jint.Native;
using Jint.Native.Error;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>The built-ins that Jint does not show. None of them is guarded by being read here.</summary>
internal static class IntrinsicInternals
{
    extension(Intrinsics intrinsics)
    {
        public ErrorConstructor EvalErrorConstructor => intrinsics.EvalError;

        public ErrorConstructor RangeErrorConstructor => intrinsics.RangeError;

        public JsValue DataViewConstructor => intrinsics.DataView;

        public JsValue ProxyConstructor => intrinsics.Proxy;

        public ObjectInstance AsyncIteratorMembers => intrinsics.AsyncIteratorPrototype;

        public ObjectInstance FunctionMembers => intrinsics.Function.PrototypeObject;

        public ObjectInstance RegExpMembers => intrinsics.RegExp.PrototypeObject;

        public ObjectInstance StringMembers => intrinsics.String.PrototypeObject;

        /// <summary>False until a script first reaches <c>WeakMap</c> or <c>WeakSet</c>.</summary>
        public bool HasWeakCollections => intrinsics is { _weakMap: not null } or { _weakSet: not null };

        /// <summary>The first seed stands.</summary>
        public void SeedRandom(int seed) => intrinsics.Math._random ??= new(seed);

        /// <summary>Jint takes shortcuts over a string while its iterator is this function. With null it takes none.</summary>
        public void TrustStringIterator(Function? iterator) => intrinsics.String.PrototypeObject._originalIteratorFunction = iterator;

        /// <summary>Ends the shortcuts that Jint takes while an array has its own iterator.</summary>
        public void DistrustArrayIterator()
        {
            intrinsics.Array.PrototypeObject.EnsureInitialized();
            intrinsics.Array.PrototypeObject._originalIteratorFunction = null;
        }

        /// <summary>Ends the shortcuts that Jint takes while an array's iterator has its own <c>next</c>.</summary>
        public void DistrustArraySteps()
        {
            intrinsics.ArrayIteratorPrototype.EnsureInitialized();
            intrinsics.ArrayIteratorPrototype._originalNextFunction = null!;
        }
    }
}
