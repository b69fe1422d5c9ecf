using Acornima;
using Acornima.Ast;

namespace Jailed.Compiler;

/// <summary>
/// How the interpreter moves its position, from which an error takes its line and column. The emitter follows it as it goes, so
/// each site knows the position, and compiled code stores it only where something can go wrong.
/// </summary>
internal static class Positions
{
    /// <summary>True if evaluating a node starts by moving there. A member moves there once it has its object.</summary>
    public static bool IsTakenBy(Node node) => node is RegExpLiteral
        or not (Literal or MemberExpression or ChainExpression or UnaryExpression { Operator: Operator.UnaryNegation, Argument: Literal });

    /// <summary>True if the position is afterwards what it was before.</summary>
    public static bool IsRestoredBy(Node node) =>
        node is UpdateExpression or not (Identifier or ThisExpression or Literal or MemberExpression or UnaryExpression);
}
