using Acornima;
using Acornima.Ast;
using Jailed.Engines;

namespace Jailed.Compiler;

/// <summary>Questions about a node that its syntax alone answers.</summary>
internal static class Syntax
{
    /// <summary>True for an expression that is rare or defines methods. Compiled code has the interpreter evaluate it.</summary>
    public static bool IsLeftToInterpreter(this Node node) => node switch
    {
        IClass or RegExpLiteral or TaggedTemplateExpression or TemplateLiteral { Expressions.Count: > 0 } => true,
        FunctionExpression { Id: not null } or (Expression and (IFunction { Async: true } or IFunction { Generator: true })) => true,
        ObjectExpression literal => literal.Properties.Any(IsUnusualProperty),
        UnaryExpression { Operator: Operator.Delete, Argument: var deleted } => deleted is not MemberExpression { Object: not Super },
        UpdateExpression { Argument: MemberExpression { Object: Super } } => true,
        AssignmentExpression { Left: MemberExpression { Object: Super } } => true,
        BinaryExpression { Left: PrivateIdentifier } => true,
        ChainExpression chain => Links(chain.Expression).Any(IsUnusualLink),
        _ => IsUnusualLink(node),
    };

    public static bool IsDefinition(this Node node) => node is Expression and (IFunction or IClass);

    public static bool IsAnonymousDefinition(this Node node) => node is Expression and (IFunction { Id: null } or IClass { Id: null });

    public static bool IsUndefined(this Node node) => node is Identifier { Name: "undefined" };

    /// <summary>The key of a property that is not computed, or of a member such as <c>a.b</c> or <c>a["b"]</c>.</summary>
    public static string? FixedName(this Node node) => node switch
    {
        Property { Computed: false, Key: Identifier name } => name.Name,
        Property { Computed: false, Key: StringLiteral text } => text.Value,
        MemberExpression { Computed: false, Property: Identifier name } => name.Name,
        MemberExpression { Computed: true, Property: StringLiteral text } => text.Value,
        _ => null,
    };

    public static bool MayTakeShortcut(this CallExpression call) =>
        Shortcuts.MayServe(call.Callee.FixedName(), call.Arguments.Count) && !call.Arguments.Any(argument => argument is SpreadElement);

    /// <summary>True if a <c>?.</c> in it, or before it in its chain, may skip it.</summary>
    public static bool MayBeSkipped(this Node node) =>
        Links(node).Any(link => link is IChainElement { Optional: true } or ChainExpression);

    /// <summary>The operator that a compound assignment applies.</summary>
    public static Operator Applied(this Operator assignment) => assignment switch
    {
        Operator.AdditionAssignment => Operator.Addition,
        Operator.SubtractionAssignment => Operator.Subtraction,
        Operator.MultiplicationAssignment => Operator.Multiplication,
        Operator.DivisionAssignment => Operator.Division,
        Operator.RemainderAssignment => Operator.Remainder,
        Operator.ExponentiationAssignment => Operator.Exponentiation,
        Operator.BitwiseAndAssignment => Operator.BitwiseAnd,
        Operator.BitwiseOrAssignment => Operator.BitwiseOr,
        Operator.BitwiseXorAssignment => Operator.BitwiseXor,
        Operator.LeftShiftAssignment => Operator.LeftShift,
        Operator.RightShiftAssignment => Operator.RightShift,
        Operator.UnsignedRightShiftAssignment => Operator.UnsignedRightShift,
        Operator.LogicalAndAssignment => Operator.LogicalAnd,
        Operator.LogicalOrAssignment => Operator.LogicalOr,
        Operator.NullishCoalescingAssignment => Operator.NullishCoalescing,
        _ => assignment,
    };

    public static bool IsLogical(this Operator op) => op is Operator.LogicalAnd or Operator.LogicalOr or Operator.NullishCoalescing;

    public static bool IsBitwise(this Operator op) => op is Operator.BitwiseAnd or Operator.BitwiseOr or Operator.BitwiseXor
        or Operator.LeftShift or Operator.RightShift or Operator.UnsignedRightShift;

    public static bool IsArithmetic(this Operator op) => op.IsBitwise() || op is Operator.Addition or Operator.Subtraction
        or Operator.Multiplication or Operator.Division or Operator.Remainder or Operator.Exponentiation;

    /// <summary>The names that a parameter or the left side of a declaration binds.</summary>
    public static IEnumerable<Identifier> BoundNames(this Node? target) => target switch
    {
        Identifier name => [name],
        AssignmentPattern withDefault => withDefault.Left.BoundNames(),
        Property property => property.Value.BoundNames(),
        VariableDeclarator declarator => declarator.Id.BoundNames(),
        VariableDeclaration or DestructuringPattern or RestElement => target.ChildNodes.SelectMany(BoundNames),
        _ => [],
    };

    private static bool IsUnusualProperty(Node node) =>
        node is Property property && (property.Method || property.Kind != PropertyKind.Init || property.FixedName() == "__proto__");

    private static bool IsUnusualLink(Node node) => node switch
    {
        CallExpression { Callee: ChainExpression } => true,
        CallExpression { Callee: MemberExpression { Object: Super, Computed: true } } => true,
        _ => node is MemberExpression { Object: Super, Computed: true },
    };

    private static IEnumerable<Node> Links(Node? node)
    {
        for (; node is not null; node = (node as MemberExpression)?.Object ?? (node as CallExpression)?.Callee) yield return node;
    }
}
