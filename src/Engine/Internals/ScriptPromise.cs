using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Promise;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>One of the script's promises. Keep or pin its <see cref="Object"/> where the memory meter must find it.</summary>
internal readonly struct ScriptPromise
{
    private readonly JsPromise _promise;

    public ScriptPromise(Engine engine, Intrinsics intrinsics) =>
        _promise = new(engine) { _prototype = intrinsics.Promise.PrototypeObject };

    private ScriptPromise(JsPromise promise) => _promise = promise;

    public ObjectInstance Object => _promise;

    public bool IsPending => _promise.State == PromiseState.Pending;

    public bool IsFulfilled => _promise.State == PromiseState.Fulfilled;

    public bool IsRejected => _promise.State == PromiseState.Rejected;

    /// <summary>Its value or its reason, once it has settled.</summary>
    public JsValue Result => _promise.Value;

    /// <summary>Null for anything but a promise.</summary>
    public static ScriptPromise? Of(object? value) => value is JsPromise promise ? new(promise) : null;

    /// <summary>Settle it only once.</summary>
    public void Resolve(JsValue value) => _promise.Resolve(value);

    public void Reject(JsValue reason) => _promise.Reject(reason);

    /// <summary>Adds reactions without reading <c>then</c>, which a script can replace.</summary>
    public void Then(JsValue fulfilled, JsValue rejected) =>
        PromiseOperations.PerformPromiseThen(_promise.Engine, _promise, fulfilled, rejected, null);
}
