using System.Runtime.CompilerServices;
using Acornima.Ast;
using Jint.Native;
using Jint.Native.Function;
using Jint.Runtime.Interpreter;
using Jint.Runtime.Interpreter.Expressions;
using Environment = Jint.Runtime.Environments.Environment;

namespace Jailed.Engines;

/// <summary>
/// Makes the functions that compiled code defines, and has the interpreter evaluate what was left to it. The site's value is
/// the name for an anonymous function, and the cache's data is Jint's form of the node.
/// </summary>
internal static class InnerCode
{
    /// <summary>For an arrow or an anonymous function that is neither async nor a generator.</summary>
    public static JsValue NewFunction(JsValue scope, Frame frame, int index)
    {
        var site = frame.SiteAt(index);
        var definition = frame.Closure.Caches[index].Data ??= new JintFunctionDefinition((IFunction)site.Node);
        var (functions, isArrow) = (frame.Realm.Intrinsics.Function, site.Node.Type == NodeType.ArrowFunctionExpression);
        var made = functions.OrdinaryFunctionCreate(
            functions.PrototypeObject,
            (JintFunctionDefinition)definition,
            isArrow ? FunctionThisMode.Lexical : FunctionThisMode.Strict,
            Unsafe.As<Environment>(scope),
            frame.Closure.Function._privateEnvironment);
        made._strict = true;
        made.SetFunctionName(site.Value ?? JsString.Empty);
        if (!isArrow) made.MakeConstructor();
        return made;
    }

    public static JsValue Declare(JsValue scope, Frame frame, int site)
    {
        ref var definition = ref frame.Closure.Caches[site].Data;
        definition ??= frame.Engine.GetOrCreateFunctionDefinition((FunctionDeclaration)frame.SiteAt(site).Node);
        return frame.Realm.Intrinsics.Function.InstantiateFunctionObject(
            (JintFunctionDefinition)definition, Unsafe.As<Environment>(scope), frame.Closure.Function._privateEnvironment);
    }

    /// <summary>Every variable that the node names is in an environment.</summary>
    public static JsValue Interpret(JsValue scope, Frame frame, int index)
    {
        var site = frame.Reach(index);
        var form = frame.Closure.Caches[index].Data ??= site.Node is ClassDeclaration declared
            ? new ClassDefinition(declared.Id!.Name, declared)
            : JintExpression.Build((Expression)site.Node);
        var (engine, function, environment) = (frame.Engine, frame.Closure.Function, Unsafe.As<Environment>(scope));
        engine.EnterLeafCallExecutionContext(null, environment, function._privateEnvironment, frame.Realm, function, strict: true);
        frame.Stack.Uncounted++;
        try
        {
            return frame.Resume(Evaluate(form, site.Value, environment, engine._evaluationContext));
        }
        finally
        {
            frame.Stack.Uncounted--;
            engine.LeaveExecutionContext();
        }
    }

    /// <summary>In a pattern, even a class is named only after it was made.</summary>
    public static JsValue Name(JsValue function, Frame frame, int site)
    {
        ((Function)function).SetFunctionName(frame.SiteAt(site).Value!);
        return function;
    }

    private static JsValue Evaluate(object form, JsValue? name, Environment environment, EvaluationContext context)
    {
        if (form is ClassDefinition declared) return declared.BuildConstructor(context, environment);
        if (name is not null && form is JintClassExpression anonymous) return anonymous.EvaluateWithName(context, name.ToString());
        var value = ((JintExpression)form).GetValue(context);
        if (name is not null) ((Function)value).SetFunctionName(name);
        return value;
    }
}
