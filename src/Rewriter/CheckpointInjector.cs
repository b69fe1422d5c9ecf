using Acornima;
using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>
/// Pass 6. Invariant: the edited function gives the same results, in the same order of effects, and it cannot loop,
/// recurse, grow a value or run more than <see cref="MaxUncheckedOperations"/> operators without reaching a check.
/// Jint checks the limits between statements itself, so step checkpoints are needed only when steps are counted.
/// </summary>
internal sealed class CheckpointInjector(string text, Splicer splicer, InjectedNames names, GrowthRules rules, bool countSteps)
{
    private const int MaxUncheckedOperations = 16;
    private const int MaxComparedKeys = 256;
    private const int MaxInlineDepth = 64;
    private int _operations;
    private int _depth;
    private int _statementStart;
    private int _constructedStart = -1;
    private bool _patternsDeclare;
    private Place _place;

    [Flags]
    private enum Place
    {
        Loop = 1,
        Suspendable = 2,

        /// <summary>Calling a generator runs its parameters and no statement, so Jint would never check.</summary>
        GeneratorParameters = 4,
    }

    public void InjectEntry(IFunction entry)
    {
        // Nobody but the host can call an unnamed entry function, and the host awaits whatever it returns. Without
        // an await of its own, its promise adds nothing, and Jint runs sync code much faster.
        var isUnnamed = entry.Id is null;
        var lower = isUnnamed && entry is { Async: true, Generator: false } && !Awaits(entry.Body);
        if (lower) splicer.Replace(entry.Start, entry.Start + "async".Length + (text[entry.Start + "async".Length] == ' ' ? 1 : 0), "");
        Function(entry, isStep: !isUnnamed, isAsync: entry.Async && !lower);
    }

    /// <summary>For a statement or an expression outside any function of the author's.</summary>
    public void InjectTopLevel(Node node, Node parent, bool isAsync)
    {
        (_place, _patternsDeclare) = (isAsync ? Place.Suspendable : 0, true);
        Visit(node, parent, parent);
    }

    private static bool Awaits(Node node) => node.IsAwait() || (node is not IFunction && node.ChildNodes.Any(Awaits));

    private void Visit(Node node, Node parent, Node consumer)
    {
        if (node is Statement)
        {
            _operations = 0;
            _statementStart = node.Start;
        }

        _depth++;
        var closing = Open(node, parent, consumer);
        VisitInside(node, parent, node is ParenthesizedExpression ? consumer : node);
        if (closing is not null) splicer.Insert(node.End, closing);
        _depth--;

        // After an edit, the next line could read as a call or an index of what was inserted.
        var reliesOnNewline = node is ExpressionStatement or ReturnStatement or ThrowStatement or PropertyDefinition
            || (node is VariableDeclaration && parent is not (ForStatement or ForInStatement or ForOfStatement));
        if (reliesOnNewline && splicer.LastEdit == node.End) splicer.Insert(node.End, ";");
    }

    /// <summary>Starts the checkpoint around a node, if it needs one, and returns the text that ends it.</summary>
    private string? Open(Node node, Node parent, Node consumer)
    {
        if (node is not Expression) return null;
        if (GrowthCheckFor(node, parent) is { } check) return Call(check, node);
        if (node is BinaryExpression or UnaryExpression or CallExpression or NewExpression or AssignmentExpression
            or MemberExpression { Computed: true })
        {
            _operations++;
        }

        var isDue = _operations >= MaxUncheckedOperations || _place.HasFlag(Place.GeneratorParameters);
        if (isDue && IsPlainValue(node, parent))
        {
            _operations = 0;
            return Call(Checkpoint.Check, node);
        }

        if (!rules.Grows(node, parent, consumer)) return null;

        // In a loop, testing for a number costs half of a call.
        if (_place != Place.Loop || _depth > MaxInlineDepth || node.Start == _statementStart || GrowthRules.IsText(node))
        {
            return Call(Checkpoint.Check, node);
        }

        var value = names.Value();
        splicer.Insert(node.Start, $"(typeof ({value} = ");
        return $") === \"number\" ? {value} : {names[Checkpoint.Check]}({value}, {value} = 0))";
    }

    private static Checkpoint? GrowthCheckFor(Node node, Node parent) => parent switch
    {
        ForInStatement loop when loop.Right == node => Checkpoint.Keys,
        IProperty { Computed: true, Kind: PropertyKind.Get or PropertyKind.Set } accessor when accessor.Key == node => Checkpoint.Name,
        _ => null,
    };

    /// <summary>True where a call can stand in for the node: it is no target, no callee, and gives no function its name.</summary>
    private static bool IsPlainValue(Node node, Node parent) =>
        node.WithoutParentheses() is not (IFunction or IClass or Literal or Identifier or PrivateIdentifier or SpreadElement or Super)
        && parent switch
        {
            ArrayExpression or BinaryExpression or ConditionalExpression or SequenceExpression or SwitchCase
                or TemplateLiteral or PropertyDefinition => true,
            CallExpression call => call.Callee != node,
            NewExpression creation => creation.Callee != node,
            MemberExpression member => member.Property == node,
            Property property => property is ObjectProperty || property.Key == node,
            AssignmentPattern withDefault => withDefault.Right == node,
            VariableDeclarator declarator => declarator.Init == node,
            _ => false,
        };

    private string Call(Checkpoint checkpoint, Node node, string? moreArguments = null)
    {
        var isList = node is SequenceExpression;
        splicer.Insert(node.Start, names[checkpoint] + (isList ? "((" : "("));
        return (isList ? ")" : "") + moreArguments + ")";
    }

    private void VisitInside(Node node, Node parent, Node consumer)
    {
        switch (node)
        {
            case IFunction function:
                Function(function, isStep: true, function.Async);
                break;
            case ForStatement or ForInStatement or ForOfStatement or WhileStatement or DoWhileStatement:
                Loop(node);
                break;
            case TemplateLiteral { Expressions.Count: > 0 } template
                when parent is not TaggedTemplateExpression tagged || tagged.Tag == node:
                Template(template);
                break;
            case BinaryExpression comparison when rules.CanParseBigInt(comparison):
                splicer.Insert(node.Start, names[CheckpointFor(comparison.Operator)] + "(");
                Visit(comparison.Left, node, node);
                splicer.Replace(comparison.Left.End, comparison.Right.Start, ", ");
                Visit(comparison.Right, node, node);
                splicer.Insert(node.End, ")");
                break;
            case Property { Shorthand: true } shorthand:
                Visit(shorthand.Value, node, node);
                break;
            default:
                Children(node, consumer);
                break;
        }
    }

    private static Checkpoint CheckpointFor(Operator comparison) => comparison switch
    {
        Operator.LessThan => Checkpoint.Less,
        Operator.GreaterThan => Checkpoint.Greater,
        Operator.LessThanOrEqual => Checkpoint.AtMost,
        Operator.GreaterThanOrEqual => Checkpoint.AtLeast,
        Operator.Equality => Checkpoint.Equal,
        _ => Checkpoint.Unequal,
    };

    private void Children(Node node, Node consumer)
    {
        var outerDeclare = _patternsDeclare;
        if (node is AssignmentExpression) _patternsDeclare = false;
        if (node is VariableDeclaration or CatchClause) _patternsDeclare = true;
        if (node is NewExpression creation) _constructedStart = creation.Callee.Start;

        // In every call, Jint compares all the keys of a literal with each other, unless it has a spread.
        if (node is ObjectExpression { Properties.Count: > MaxComparedKeys }) splicer.Insert(node.Start + 1, " ...null,");
        var hasSpread = false;
        foreach (var child in node.ChildNodes)
        {
            if (child is SpreadElement spread)
            {
                var closing = node is ObjectExpression
                    ? Call(Checkpoint.Keys, spread.Argument)
                    : Call(Checkpoint.Spread, spread.Argument, hasSpread ? ", true" : "");
                Visit(spread.Argument, spread, spread);
                splicer.Insert(spread.End, closing);
                hasSpread = true;
                continue;
            }

            if (node is ObjectPattern && child is RestElement) ProbeBeforeRest(child);
            Visit(child, node, consumer);
        }

        _patternsDeclare = outerDeclare;
    }

    /// <summary>
    /// <c>{ ...rest }</c> lists every index of a string or typed array at once, and the value that a pattern takes
    /// apart cannot be wrapped. So the pattern reads one far index first.
    /// </summary>
    private void ProbeBeforeRest(Node rest)
    {
        string Target() => _patternsDeclare ? names.NewTemporary() : names.Value();
        var probe = Target();
        splicer.Insert(rest.Start, $"[{names[Checkpoint.FarIndex]}]: {probe}, [{names[Checkpoint.Rest]}({probe})]: {Target()}, ");
    }

    private void Template(TemplateLiteral template)
    {
        // The parentheses keep `new` from taking the call as its own.
        var isBare = template.Start != _constructedStart;
        var (before, from) = ((isBare ? "" : "(") + names[Checkpoint.Join] + "(", template.Start);
        for (var i = 0; i < template.Expressions.Count; i++)
        {
            // The last part is converted by the join itself, with nothing to run in between.
            var part = template.Expressions[i];
            var convertNow = i < template.Expressions.Count - 1 && !rules.IsScalar(part);
            var (open, close) = part is SequenceExpression ? ("(", ")") : ("", "");
            var literal = template.Quasis[i].Value.Cooked is { Length: > 0 } piece ? StringLiterals.Quote(piece) + ", " : "";
            splicer.Replace(from, part.Start, before + literal + (convertNow ? names[Checkpoint.Text] + "(" : "") + open);
            Visit(part, template, template);
            (before, from) = (close + (convertNow ? ")" : "") + (i < template.Expressions.Count - 1 ? ", " : ""), part.End);
        }

        var tail = template.Quasis[^1].Value.Cooked is { Length: > 0 } last ? ", " + StringLiterals.Quote(last) : "";
        splicer.Replace(from, template.End, before + tail + (isBare ? ")" : "))"));
    }

    private void Loop(Node loop)
    {
        var (outer, outerDeclare) = (_place, _patternsDeclare);
        _place |= Place.Loop;
        _patternsDeclare = false;
        var body = loop is DoWhileStatement doWhile ? doWhile.Body : loop.ChildNodes.Last();
        foreach (var child in loop.ChildNodes)
        {
            var braces = child == body && countSteps && body is not BlockStatement;
            if (child == body && countSteps)
            {
                splicer.Insert(braces ? body.Start : body.Start + 1, braces ? $"{{ {StepStatement()} " : $" {StepStatement()}");
            }

            Visit(child, loop, loop);
            if (braces) splicer.Insert(body.End, " }");
        }

        (_place, _patternsDeclare) = (outer, outerDeclare);
    }

    private void Function(IFunction function, bool isStep, bool isAsync)
    {
        var saved = (_place, _operations, _patternsDeclare, _statementStart);
        (_place, _operations, _patternsDeclare) = (function.Generator ? Place.GeneratorParameters : 0, 0, true);
        var node = (Node)function;
        foreach (var parameter in function.Params) Visit(parameter, node, node);

        _place = isAsync || function.Generator ? Place.Suspendable : 0;
        var body = function.Body;
        var step = isStep && countSteps;
        if (step && body is FunctionBody) splicer.Insert(body.Start + 1, " " + StepStatement());
        if (step && body is not FunctionBody)
        {
            splicer.Insert(body.Start, $"(--{names.Fuel} < 0 && ({names.Fuel} = {names[Checkpoint.Step]}()), ");
        }

        Visit(body, node, node);
        if (step && body is not FunctionBody) splicer.Insert(body.End, ")");
        (_place, _operations, _patternsDeclare, _statementStart) = saved;
    }

    private string StepStatement() => $"if (--{names.Fuel} < 0) {names.Fuel} = {names[Checkpoint.Step]}();";
}
