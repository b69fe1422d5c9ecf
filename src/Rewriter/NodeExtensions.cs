using Acornima.Ast;

namespace Jailed.Rewriter;

internal static class NodeExtensions
{
    public static Node WithoutParentheses(this Node node)
    {
        while (node is ParenthesizedExpression parenthesized) node = parenthesized.Expression;
        return node;
    }
}
