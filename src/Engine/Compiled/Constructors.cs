using System.Runtime.InteropServices;
using Acornima.Ast;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Environments;
using Jint.Runtime.Interpreter.Expressions;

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
        AddMembers(made, (ScriptFunction)scope._functionObject);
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
            if (self is not null) AddMembers(self, function);
            var result = frame.Execute();
            return ScriptFunction.ResolveConstructorReturn(result, function._constructorKind, self!, frame.Realm)
                ?? (ObjectInstance)((FunctionEnvironment)frame.Environment).GetThisBinding();
        }
        finally
        {
            stack.Pop(frame);
        }
    }

    /// <summary>What a derived class with no constructor of its own does, if its parent is compiled. Otherwise null.</summary>
    public static ObjectInstance? TryForward(ScriptFunction function, JsValue[] arguments, JsValue newTarget)
    {
        if (function._functionDefinition!.Function != ClassDefinition._superConstructor.Value) return null;
        if (function._prototype is not ScriptFunction { _closure: not null, _isClassConstructor: true } parent) return null;

        // It counts as a call, though it has no frame.
        var stack = FrameStack.Of(function._engine);
        stack.Uncounted--;
        try
        {
            var made = ((IConstructor)parent).Construct(arguments, newTarget);
            AddMembers(made, function);
            return made;
        }
        finally
        {
            stack.Uncounted++;
        }
    }

    /// <summary>A field whose value is a literal needs no call of its initializer.</summary>
    private static void AddMembers(ObjectInstance made, ScriptFunction constructor)
    {
        foreach (var method in CollectionsMarshal.AsSpan(constructor._privateMethods)) made.PrivateMethodOrAccessorAdd(method);
        foreach (var field in CollectionsMarshal.AsSpan(constructor._fields))
        {
            var body = field.Initializer?._functionDefinition!.Function.Body as FunctionBody;
            var value = (body?.Body[0] as ReturnStatement)?.Argument as Literal;
            var literal = value is null ? null : JintLiteralExpression.ConvertToJsValue(value);
            if (literal is null) ObjectInstance.DefineField(made, field);
            else if (field.Name is PrivateName name) made.PrivateFieldAdd(name, literal);
            else made.CreateDataPropertyOrThrow(field.Name, literal);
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
