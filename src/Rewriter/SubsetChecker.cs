using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>
/// Pass 2. Invariant: every node is of a listed type, and the tree is shallow enough for the later passes to
/// recurse. A type that is not listed is refused, so syntax that the parser learns later stays out.
/// </summary>
internal sealed class SubsetChecker(RewriteRules rules, Diagnostics diagnostics)
{
    /// <summary>Jint reads a function's whole body again for each function around it.</summary>
    private const int MaxReadings = 4_000_000;
    private int _functionDepth;
    private int _topLevelDepth;
    private long _readings;

    /// <summary>The deepest nesting seen.</summary>
    public int Depth { get; private set; }

    public bool IsTooDeep => Depth > rules.MaxNestingDepth;

    public static string TooDeep(RewriteRules rules) =>
        $"The source is nested deeper than MaxNestingDepth, which is {rules.MaxNestingDepth}. "
        + "Each operator of a chain such as a + b + c is a level.";

    public void Check(ParsedSource parsed)
    {
        foreach (var import in parsed.Imports.Where(import => import.Attributes.Count > 0))
        {
            diagnostics.Add(DiagnosticCodes.SyntaxRefused, "Import attributes are not allowed.", import);
        }

        // All but a lone function will stand inside a function of the wrapper's.
        _functionDepth = _topLevelDepth = parsed.Kind == SourceKind.Function ? 0 : 1;
        foreach (var node in parsed.Code) Visit(node, null, 1, inClass: false);
    }

    private void Visit(Node node, Node? parent, int depth, bool inClass)
    {
        if (IsTooDeep) return;
        Depth = Math.Max(Depth, depth);
        if (IsTooDeep)
        {
            diagnostics.Add(DiagnosticCodes.NestedTooDeeply, TooDeep(rules), node.Start, node.Start + 1);
            return;
        }

        var ofTopLevel = _functionDepth == _topLevelDepth && node.IsAwait() ? JailSyntax.Async : JailSyntax.None;
        if ((FeaturesOf(node, parent, inClass) | ofTopLevel) is not { } needed)
        {
            diagnostics.Add(DiagnosticCodes.SyntaxRefused, $"{Describe(node)} is not allowed.", node);
        }
        else if ((needed & ~rules.Syntax) is not JailSyntax.None and var missing)
        {
            diagnostics.Add(DiagnosticCodes.SyntaxSwitchedOff, $"This syntax is switched off here: {missing}.", node);
        }

        if (_readings <= MaxReadings && (_readings += _functionDepth) > MaxReadings && !rules.IsDependency)
        {
            diagnostics.Add(
                DiagnosticCodes.TooComplex, "The source has too much code inside deeply nested functions.", node.Start, node.Start + 1);
        }

        if (node is ImportOrExportDeclaration) return;
        if (node is IFunction) _functionDepth++;
        foreach (var child in node.ChildNodes) Visit(child, node, depth + 1, inClass || node is ClassBody);
        if (node is IFunction) _functionDepth--;
    }

    /// <summary>The allow-list: the switches that a node needs, or null when it is never allowed.</summary>
    private static JailSyntax? FeaturesOf(Node node, Node? parent, bool inClass) => node.Type switch
    {
        NodeType.ArrayExpression or NodeType.ArrayPattern or NodeType.AssignmentExpression or NodeType.AssignmentPattern
            or NodeType.BinaryExpression or NodeType.BlockStatement or NodeType.BreakStatement or NodeType.CallExpression
            or NodeType.ChainExpression or NodeType.ConditionalExpression or NodeType.ContinueStatement
            or NodeType.DebuggerStatement or NodeType.EmptyStatement or NodeType.ExpressionStatement or NodeType.Identifier
            or NodeType.IfStatement or NodeType.LogicalExpression or NodeType.MemberExpression or NodeType.NewExpression
            or NodeType.ObjectExpression or NodeType.ObjectPattern or NodeType.ParenthesizedExpression or NodeType.Property
            or NodeType.RestElement or NodeType.ReturnStatement or NodeType.SequenceExpression or NodeType.SpreadElement
            or NodeType.SwitchCase or NodeType.SwitchStatement or NodeType.TaggedTemplateExpression or NodeType.TemplateElement
            or NodeType.TemplateLiteral or NodeType.ThrowStatement or NodeType.UnaryExpression or NodeType.UpdateExpression
            or NodeType.VariableDeclarator => JailSyntax.None,

        // These stand only inside a node that has its own switch.
        NodeType.AwaitExpression or NodeType.YieldExpression or NodeType.CatchClause or NodeType.ClassBody
            or NodeType.MethodDefinition or NodeType.PropertyDefinition or NodeType.StaticBlock or NodeType.Super
            or NodeType.PrivateIdentifier => JailSyntax.None,

        NodeType.ForStatement or NodeType.ForInStatement or NodeType.ForOfStatement or NodeType.WhileStatement
            or NodeType.DoWhileStatement => JailSyntax.Loops,
        NodeType.ClassDeclaration or NodeType.ClassExpression => JailSyntax.Classes,
        NodeType.TryStatement => JailSyntax.TryCatch,
        NodeType.LabeledStatement => JailSyntax.Labels,
        NodeType.ThisExpression => inClass ? JailSyntax.None : JailSyntax.Functions,
        NodeType.Literal => node is RegExpLiteral ? JailSyntax.RegularExpressions : JailSyntax.None,
        NodeType.MetaProperty when node is MetaProperty { Meta.Name: "new" } => JailSyntax.None,
        NodeType.VariableDeclaration => ((VariableDeclaration)node).Kind switch
        {
            VariableDeclarationKind.Let or VariableDeclarationKind.Const => JailSyntax.None,
            VariableDeclarationKind.Var => JailSyntax.Var,
            _ => null,
        },
        NodeType.ArrowFunctionExpression or NodeType.FunctionDeclaration or NodeType.FunctionExpression =>
            (node is ArrowFunctionExpression || parent is MethodDefinition ? JailSyntax.None : JailSyntax.Functions)
            | (((IFunction)node).Async ? JailSyntax.Async : JailSyntax.None)
            | (((IFunction)node).Generator ? JailSyntax.Generators : JailSyntax.None),
        _ => null,
    };

    private static string Describe(Node node) => node.Type switch
    {
        NodeType.ImportExpression => "import()",
        NodeType.VariableDeclaration => "A 'using' declaration",
        NodeType.MetaProperty => "import.meta",
        _ when node is ImportOrExportDeclaration => "An import or an export inside a block or a function",
        NodeType.Decorator => "A decorator",
        NodeType.AccessorProperty => "An 'accessor' field",
        var type => type.ToString(),
    };
}
