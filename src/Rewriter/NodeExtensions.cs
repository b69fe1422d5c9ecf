using Acornima.Ast;

namespace Jailed.Rewriter;

internal static class NodeExtensions
{
    public static Node WithoutParentheses(this Node node)
    {
        while (node is ParenthesizedExpression parenthesized) node = parenthesized.Expression;
        return node;
    }

    public static bool IsFunction(this Node node) => node.WithoutParentheses() is IFunction;

    public static bool IsAwait(this Node node) => node is AwaitExpression or ForOfStatement { Await: true };

    /// <summary>The name of an import or an export, which may be written as a string.</summary>
    public static string NameOrText(this Expression name) => name is Identifier plain ? plain.Name : ((StringLiteral)name).Value;

    public static Mistake Mistake(this Node node, string message) => new(message, node.Start, node.End);

    public static IEnumerable<Node> WithDescendants(this IEnumerable<Node> nodes) => Walk(nodes, entersFunctions: true);

    public static IEnumerable<Node> OutsideFunctions(this IEnumerable<Node> nodes) => Walk(nodes, entersFunctions: false);

    /// <summary>The names in a walk that may be variables, as those of keys and members are not.</summary>
    public static IEnumerable<Identifier> Variables(this IEnumerable<Node> walk)
    {
        HashSet<Node> keys = [];
        foreach (var node in walk)
        {
            if (node is MemberExpression { Computed: false } member) keys.Add(member.Property);
            if (node is IProperty { Computed: false } property and not Property { Shorthand: true }) keys.Add(property.Key);
            if (node is Identifier name && !keys.Contains(name)) yield return name;
        }
    }

    /// <summary>In the order of the text, and with no recursion, since the tree's depth may not have been checked yet.</summary>
    private static IEnumerable<Node> Walk(IEnumerable<Node> nodes, bool entersFunctions)
    {
        List<Node> pending = [.. nodes.Reverse()];
        while (pending is [.., var node])
        {
            var rest = pending.Count - 1;
            pending.RemoveAt(rest);
            yield return node;
            if (node is IFunction && !entersFunctions) continue;
            foreach (var child in node.ChildNodes) pending.Add(child);
            pending.Reverse(rest, pending.Count - rest);
        }
    }
}
