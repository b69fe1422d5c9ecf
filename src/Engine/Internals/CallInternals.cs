using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Global;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>Calls and jobs. Jint's public <c>Call</c> and <c>Invoke</c> go through its entry for hosts, which these leave out.</summary>
internal static class CallInternals
{
    extension(JsValue value)
    {
        /// <summary>Whether Jint would try to call it. Unlike <c>IsCallable()</c>, it is true of every proxy.</summary>
        public bool TakesCalls => value is ICallable;

        /// <summary>Returns the value, or throws Jint's <c>TypeError</c>.</summary>
        public JsValue RequireCallable(Realm realm) => (JsValue)value.GetCallable(realm);

        /// <summary>Calls a value that takes calls, and adds no frame to stack traces.</summary>
        public JsValue CallDirectly(JsValue self, params JsValue[] arguments) => ((ICallable)value).Call(self, arguments);

        public ObjectInstance ConstructDirectly(JsValue[] arguments, JsValue newTarget) =>
            ((IConstructor)value).Construct(arguments, newTarget);

        /// <summary>Of a <c>new.target</c>. It may run script code.</summary>
        public ObjectInstance PrototypeOfInstances(ObjectInstance usual) =>
            value.Get(CommonProperties.Prototype) as ObjectInstance ?? usual;
    }

    extension(ObjectInstance owner)
    {
        /// <summary>Null for a nullish property, and a <c>TypeError</c> for another that takes no calls.</summary>
        public JsValue? MethodAt(JsValue key) => (JsValue?)owner.GetMethod(key);

        public JsValue SpeciesOr(JsValue fallback) => (JsValue)ObjectInstance.SpeciesConstructor(owner, (IConstructor)fallback);
    }

    extension(Function function)
    {
        public string OwnName => function.GetOwnFunctionName();

        /// <summary>True for <c>parseInt</c> and <c>parseFloat</c>.</summary>
        public bool ParsesNumbers => function is NumberParseFunction;
    }

    extension(Engine engine)
    {
        public JsValue CallMethod(JsValue self, JsValue key, JsValue[] arguments) => engine.Invoke(self, key, arguments);

        /// <summary>Calls a value that takes calls, as a frame of the call stack.</summary>
        public JsValue CallInFrame(JsValue function, JsValue self, JsValue[] arguments) =>
            engine.Call((ICallable)function, self, arguments, null);

        /// <summary>Calls the script's function from a place that stack traces leave out.</summary>
        public JsValue CallFromHost(JsValue function, JsValue[] arguments) =>
            engine.Call((ICallable)function, JsValue.Undefined, arguments, StackTraces.HostCallSite);

        public void QueueJob(Action job) => engine.AddToEventLoop(job);

        /// <summary>False if there was none.</summary>
        public bool RunNextJob()
        {
            if (!engine._eventLoop._events.TryDequeue(out var job)) return false;
            job.Run(engine);
            return true;
        }
    }
}
