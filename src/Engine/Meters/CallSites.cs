using System.Runtime.CompilerServices;
using Acornima.Ast;

namespace Jailed.Engines;

/// <summary>
/// Tells <c>order.cancel()</c> from <c>order.cancel</c>, which the engine reads in the same way. It only chooses an error's
/// wording.
/// </summary>
internal static class CallSites
{
    private static readonly ConditionalWeakTable<Node, ILookup<string, CallExpression>> CallsByFunction = [];

    // What the engine evaluated last is the call, the callee or a part of the callee, depending on the path that it took.
    public static bool IsAboutToCall(MeteredEngine sandbox, string name) =>
        sandbox.Engine.GetLastSyntaxElement() is { } last
        && sandbox.Engine.RunningFunction?.FunctionDeclaration is Node function
        && CallsByFunction.GetValue(function, node => MethodCalls(sandbox, node).ToLookup(found => found.Name, found => found.Call))[name]
            .Any(call => call == last || (call.Callee.Start <= last.Start && last.End <= call.Callee.End));

    private static IEnumerable<(string Name, CallExpression Call)> MethodCalls(MeteredEngine sandbox, Node function)
    {
        var pending = new Stack<Node>(function.ChildNodes);
        while (pending.TryPop(out var node))
        {
            sandbox.Poll();
            if (node is CallExpression { Optional: false, Callee: MemberExpression { Computed: false, Property: Identifier method } } call)
            {
                yield return (method.Name, call);
            }

            foreach (var child in node is IFunction ? [] : node.ChildNodes.AsEnumerable())
            {
                pending.Push(child);
            }
        }
    }
}
