using Acornima;
using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>
/// Decides which operators need a checkpoint. Invariant: a string or BigInt that an operator can enlarge is
/// checked before it can be enlarged more than <see cref="MaxUncheckedFactors"/> times again.
/// </summary>
internal sealed class GrowthRules(ValueKinds kinds)
{
    private const int MaxUncheckedFactors = 8;
    private const int MaxShortLiteral = 64;

    public bool IsScalar(Node node) => kinds.Of(node) == ValueKind.Scalar;

    /// <summary>True when the result of <paramref name="node"/> must be checked.</summary>
    /// <param name="node">An operator.</param>
    /// <param name="parent">Its direct parent.</param>
    /// <param name="consumer">Its nearest ancestor that is not a parenthesis.</param>
    public bool Grows(Node node, Node parent, Node consumer) => Enlarges(node, parent, consumer) || IsAppended(node, parent);

    /// <summary>True when one side can be a BigInt while the other is a string of any length.</summary>
    public bool CanParseBigInt(BinaryExpression comparison) =>
        ValueKinds.CoercesToCompare(comparison.Operator)
        && (CanBeLongText(comparison.Left) && CanBeBigInt(comparison.Right)
            || CanBeBigInt(comparison.Left) && CanBeLongText(comparison.Right));

    /// <summary>True when the source shows that the result is text, so that testing for a number first is wasted.</summary>
    public static bool IsText(Node node) => node is StringLiteral or TemplateLiteral
        || (node is BinaryExpression { Operator: Operator.Addition } sum && (IsText(sum.Right) || IsText(sum.Left)));

    private bool Enlarges(Node node, Node parent, Node consumer) => node switch
    {
        // Jint joins a + b + c lazily, so the end of the chain is early enough.
        BinaryExpression { Operator: Operator.Addition } => !Continues(parent, node, Operator.Addition) && !IsShort(node),
        BinaryExpression { Operator: Operator.Multiplication } when Continues(parent, node, Operator.Multiplication) =>
            !IsScalar(node) && Factors(node) % MaxUncheckedFactors == 0,
        BinaryExpression { Operator: Operator.Multiplication or Operator.Exponentiation or Operator.LeftShift or Operator.RightShift } =>
            !IsScalar(node) && !DiscardsBigInt(consumer),
        AssignmentExpression
        {
            Operator: Operator.MultiplicationAssignment or Operator.ExponentiationAssignment
                or Operator.LeftShiftAssignment or Operator.RightShiftAssignment,
        } => !IsScalar(node),
        _ => false,
    };

    /// <summary>A sum of numbers and short literals, such as <c>'item ' + i</c>, has a length that the source bounds.</summary>
    private bool IsShort(Node node) => kinds.Of(node) != ValueKind.Any || IsShortText(node);

    private bool IsShortText(Node node) => node is StringLiteral { Value.Length: <= MaxShortLiteral } || IsScalar(node)
        || (node is BinaryExpression { Operator: Operator.Addition } sum && IsShortText(sum.Right) && IsShortText(sum.Left));

    /// <summary>For <c>s += x</c> it is x that is checked, since it may be lazy. Appending polls by itself as s grows.</summary>
    private bool IsAppended(Node node, Node parent) =>
        parent is AssignmentExpression { Operator: Operator.AdditionAssignment } append && append.Right == node
        && node is not (Literal or TemplateLiteral or IFunction or IClass) && !IsShort(node);

    private bool CanBeLongText(Node node) =>
        kinds.Of(node) == ValueKind.Any && node is not (StringLiteral { Value.Length: <= RewriteRules.MaxBigIntDigits } or UnaryExpression);

    private bool CanBeBigInt(Node node) => !IsScalar(node) && node is not (StringLiteral or UnaryExpression { Operator: Operator.TypeOf });

    /// <summary>In <c>total += price * quantity</c> with a scalar total, a BigInt product can only throw.</summary>
    private bool DiscardsBigInt(Node consumer) => consumer switch
    {
        NonLogicalBinaryExpression binary => IsScalar(binary.Left) || IsScalar(binary.Right),
        AssignmentExpression assignment => IsScalar(assignment.Left),
        _ => false,
    };

    private static bool Continues(Node parent, Node node, Operator op) =>
        parent is BinaryExpression chain && chain.Operator == op && chain.Left == node;

    private static int Factors(Node node) =>
        node is BinaryExpression { Operator: Operator.Multiplication } product ? Factors(product.Left) + 1 : 1;
}
