using Jint;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Interpreter;
using Jint.Runtime.Interpreter.Expressions;
using Jint.Runtime.Interpreter.Statements;
using Environment = Jint.Runtime.Environments.Environment;

namespace Jailed.Engines;

/// <summary>Mends the interpreter where it would differ from compiled code, or hold it back. HookTable gives each reason.</summary>
internal static class InterpreterRepairs
{
    public static void Install()
    {
        Hooks.Coalescing = (expression, context) => (JsValue)expression.Evaluate(context);
        Hooks.Adding = sum => ((JintBinaryExpression.AdditionChainExpression)sum)._kind = default;
        Hooks.BindingItem = BindItem;
        Hooks.ReadingList = ReadList;
        Hooks.WholeItem = number => TypeConverter.ToInt32(number);
        Hooks.ItemIndex = key => IndexOfItem(key);
        Hooks.Comparing = (engine, _, _) => engine._evaluationContext.RunAmortizedConstraintChecks();
    }

    /// <summary>Null for a key that is not how a number is written. Only the text "-0" is the number -0.</summary>
    private static double? IndexOfItem(JsValue key)
    {
        if (key is JsNumber index) return index._value + 0.0;
        if (key is not JsString text) return null;
        var number = TypeConverter.ToNumber(key);
        return text.Equals("-0") || text.Equals(TypeConverter.ToString(number)) ? number : null;
    }

    private static JsValue ReadList(JintExpression list, EvaluationContext context, object loop)
    {
        JsValue? value = null;
        var scope = context.Engine.ExecutionContext.LexicalEnvironment;
        try
        {
            return value = list.GetValue(context);
        }
        finally
        {
            var hasOwnScope = ((JintForInForOfStatement)loop)._tdzNames is not null;
            if (value is null && hasOwnScope) context.Engine.UpdateLexicalEnvironment(scope._outerEnv!);
        }
    }

    private static void BindItem(Reference target, JsValue item, DisposeHint hint, object loop)
    {
        var declares = ((JintForInForOfStatement)loop)._lhsKind == JintForInForOfStatement.LhsKind.LexicalBinding;
        if (declares) target.InitializeReferencedBinding(item, hint);
        else ((Environment)target.Base)._engine.PutValue(target, item);
    }
}
