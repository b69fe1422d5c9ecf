using System.Runtime.CompilerServices;
using Acornima.Ast;

namespace Jailed.Globals.HostValues;

/// <summary>Tells <c>order.cancel()</c> from <c>order.cancel</c>, which the engine reads in the same way. It only chooses an error's wording.</summary>
internal static class CallSites
{
    private static readonly ConditionalWeakTable<Node, HashSet<Node>> CalleesByFunction = [];

    public static bool IsAboutToCall(Sandbox sandbox, string name) =>
        sandbox.Engine.GetLastSyntaxElement() is MemberExpression { Computed: false, Property: Identifier property } member
        && property.Name == name
        && sandbox.Engine.ExecutionContext.Function?.FunctionDeclaration is Node function
        && CalleesByFunction.GetValue(function, node => FindCallees(sandbox, node)).Contains(member);

    private static HashSet<Node> FindCallees(Sandbox sandbox, Node function)
    {
        var callees = new HashSet<Node>();
        var pending = new Stack<Node>(function.ChildNodes);
        while (pending.TryPop(out var node))
        {
            sandbox.Poll();
            if (node is CallExpression { Optional: false, Callee: MemberExpression callee })
            {
                callees.Add(callee);
            }

            foreach (var child in node is IFunction ? [] : node.ChildNodes.AsEnumerable())
            {
                pending.Push(child);
            }
        }

        return callees;
    }
}
