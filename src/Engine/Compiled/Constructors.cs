using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Environments;

namespace Jailed.Engines;

/// <summary><c>new</c> and <c>super()</c> in compiled code, and what surrounds the body of a compiled constructor.</summary>
internal static class Constructors
{
    /// <summary>The cache's holder is a value that is known to be a constructor.</summary>
    public static JsValue New(JsValue callee, JsValue[] arguments, Frame frame, int index)
    {
        var site = frame.Reach(index);
        ref var cache = ref frame.Closure.Caches[index];
        if (!ReferenceEquals(callee, cache.Holder))
        {
            if (!callee.IsConstructor) Throws.WrongOperand(frame, site, "a constructor");
            cache.Holder = (ObjectInstance)callee;
        }

        return frame.Resume(frame.Engine.Construct(callee, arguments, callee, site));
    }

    /// <summary>It is found before the arguments are evaluated.</summary>
    public static JsValue Parent(Frame frame) => Scopes.ThisScope(frame)._functionObject.GetPrototypeOf() ?? JsValue.Null;

    public static JsValue Super(JsValue parent, JsValue[] arguments, Frame frame, int site)
    {
        frame.Reach(site);
        if (!parent.IsConstructor) Throw.TypeError(frame.Realm, "Not a constructor");
        var scope = Scopes.ThisScope(frame);
        var made = ((IConstructor)parent).Construct(arguments, scope.NewTarget!);
        scope.BindThisValue(made);
        made.InitializeInstanceElements((ScriptFunction)scope._functionObject);
        return frame.Resume(made);
    }

    public static ObjectInstance Run(Closure closure, JsValue[] arguments, JsValue newTarget)
    {
        var function = (ScriptFunction)closure.Function;
        var self = function._constructorKind == ConstructorKind.Base ? NewInstance(function, newTarget) : null;
        var stack = FrameStack.Of(function._engine);
        var frame = stack.PushCall(closure, self, arguments, newTarget);
        try
        {
            frame.Slots[Frame.ThisSlot].Value = self;
            self?.InitializeInstanceElements(function);
            var result = frame.Execute();
            return ScriptFunction.ResolveConstructorReturn(result, function._constructorKind, self!, frame.Realm)
                ?? (ObjectInstance)((FunctionEnvironment)frame.Environment).GetThisBinding();
        }
        finally
        {
            stack.Pop(frame);
        }
    }

    /// <summary>It gets a shape at once. The interpreter first waits to see that the constructor is used often.</summary>
    private static JsObject NewInstance(ScriptFunction function, JsValue newTarget)
    {
        var own = ReferenceEquals(newTarget, function) ? function._prototypeDescriptor?._value : null;
        var prototype = (own ?? newTarget.Get(CommonProperties.Prototype)) as ObjectInstance;
        var made = new JsObject(function._engine);
        prototype = made._prototype = prototype ?? made._prototype!;
        if (!ReferenceEquals(function._ctorEmptyShapeProto, prototype))
        {
            (function._ctorEmptyShape, function._ctorEmptyShapeProto) = (function._engine.GetEmptyShape(prototype), prototype);
        }

        made.StartShapeBuilding(function._ctorEmptyShape!);
        return made;
    }
}
