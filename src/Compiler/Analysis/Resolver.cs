using Acornima;
using Acornima.Ast;
using Jailed.Engines;

namespace Jailed.Compiler;

/// <summary>
/// Reads a whole function in the order of evaluation, and binds each name. Invariant: a variable that is not marked as shared is
/// seen by no other function and by nothing that is left to the interpreter, and no use of it can throw.
/// </summary>
internal sealed class Resolver(IFunction function, Node root, CheckpointNames checkpoints)
{
    private readonly Unit _unit = new(function, root, checkpoints);
    private readonly Progress _progress = new();
    private LexicalScope? _scope;

    /// <summary>Above 0, the code is not compiled as part of this unit.</summary>
    private int _nesting;
    private bool _hasOtherThis;
    private bool _isRefused;

    public int NodesRead { get; private set; }

    /// <summary>Null for code that is too large, or whose variables only the interpreter gets right.</summary>
    public Unit? TryResolve()
    {
        Function(function);
        if (!_isRefused && root == function && function.Generator) CountYields();
        if (_isRefused) return null;
        foreach (var variable in _unit.Borrowed.Keys.Where(each => each.IsShared).ToList()) _unit.Borrowed.Remove(variable);
        if (function is ArrowFunctionExpression || root != function) _unit.Needs &= ~(Needs.This | Needs.ThisScope);
        return _unit;
    }

    /// <summary>Each has code to save and restore the variables.</summary>
    private void CountYields()
    {
        var yields = new Yields(checkpoints).CountIn(function.Body);
        _unit.Size += (yields ?? 0) * _unit.Scopes.Values.Sum(scope => scope.Variables.Count) / 2;
        _isRefused = yields is null || _unit.Size > Unit.MaxSize;
    }

    private void Visit(Node? node)
    {
        if (node is null || _isRefused) return;
        Count(node);
        if (checkpoints.AsCheck(node) is var (value, _)) Visit(value);
        else if (node is IFunction inner) Nested(() => Function(inner), hasOwnThis: inner is not ArrowFunctionExpression);
        else if (node.IsLeftToInterpreter()) Nested(() => Expression(node), hasOwnThis: false);
        else if (node is Statement) Statement(node);
        else Expression(node);
        if (node is ClassDeclaration declared) Store(declared.Id!, null, initializes: true);
    }

    private void Count(Node node)
    {
        NodesRead++;
        if (_nesting == 0 && _unit.Contains(node)) _isRefused |= (_unit.Size += 1 + HolesIn(node)) > Unit.MaxSize;
    }

    private static int HolesIn(Node node) => node switch
    {
        ArrayExpression array => array.Elements.Count(item => item is null),
        ArrayPattern pattern => pattern.Elements.Count(item => item is null),
        _ => 0,
    };

    private void Nested(Action read, bool hasOwnThis)
    {
        var hadOtherThis = _hasOtherThis;
        (_nesting, _hasOtherThis) = (_nesting + 1, _hasOtherThis || hasOwnThis);
        read();
        (_nesting, _hasOtherThis) = (_nesting - 1, hadOtherThis);
    }

    private void Function(IFunction code) => InScope((Node)code, parameters =>
    {
        foreach (var parameter in code.Params) parameters.Declare(parameter, Declared.Parameter);
        if (code is not ArrowFunctionExpression) parameters.Declare(new Identifier("arguments"), Declared.Arguments);
        foreach (var parameter in code.Params) Bind(parameter, initializes: true);
        if (_nesting == 0 && code.Params is [.., RestElement]) _unit.Needs |= Needs.ArgumentList;
        if (code.Body is not FunctionBody body) Visit(code.Body);
        else if (code.Params.All(parameter => parameter is Identifier)) Body(body, parameters);
        else InScope(body, own => Body(body, own));
    });

    private void Body(FunctionBody body, LexicalScope scope)
    {
        scope.DeclareVars(body);
        scope.DeclareLexical(body.Body);

        // A var with a parameter's name starts with its value, and only a function among the parameters could tell the two apart.
        foreach (var parameter in scope.Node == body ? scope.Outer!.Variables.Values : Enumerable.Empty<Variable>())
        {
            if (scope.Variables.Remove(parameter.Name)) RefuseIf(parameter.IsShared);
        }

        Statements(scope, body.Body);
    }

    private void Statement(Node node)
    {
        switch (node)
        {
            case BlockStatement block:
                InScope(block, scope =>
                {
                    scope.DeclareLexical(block.Body);
                    Statements(scope, block.Body);
                });
                break;
            case VariableDeclaration declaration:
                var isLexical = declaration.Kind != VariableDeclarationKind.Var;
                foreach (var declarator in declaration.Declarations) Declarator(declarator, isLexical);
                break;
            case IfStatement choice:
                Visit(choice.Test);
                Perhaps(choice.Consequent, choice.Alternate);
                break;
            case ForStatement loop:
                For(loop);
                break;
            case ForInStatement loop:
                ForEach(loop, loop.Left, loop.Right, loop.Body);
                break;
            case ForOfStatement loop:
                ForEach(loop, loop.Left, loop.Right, loop.Body);
                break;
            case WhileStatement loop:
                Visit(loop.Test);
                Perhaps(loop.Body);
                break;
            case DoWhileStatement loop:
                Perhaps(loop.Body, loop.Test);
                break;
            case SwitchStatement choice:
                Switch(choice);
                break;
            case TryStatement attempt:
                Perhaps(attempt.Block, attempt.Handler, attempt.Finalizer);
                break;
            case LabeledStatement labeled:
                Perhaps(labeled.Body);
                break;
            case not (BreakStatement or ContinueStatement):
                foreach (var child in node.ChildNodes) Visit(child);
                break;
        }
    }

    private void Statements(LexicalScope scope, IEnumerable<Node> statements)
    {
        foreach (var declared in scope.Functions) Store(declared.Id!, null, initializes: true);
        foreach (var statement in statements) Visit(statement);
    }

    private void Declarator(VariableDeclarator declarator, bool isLexical)
    {
        Visit(declarator.Init);
        if (declarator.Init is not null) Bind(declarator.Id, isLexical, declarator.Init);
        else if (isLexical && Use((Identifier)declarator.Id, assigns: false) is { } variable) _progress.Initialize(variable);
    }

    private void For(ForStatement loop) => InScope(loop, scope =>
    {
        scope.DeclareLexical([loop.Init]);
        Visit(loop.Init);
        Visit(loop.Test);
        Perhaps(loop.Body, loop.Update);

        // The interpreter has run the update for the first compiled turn, and a function made there has its variables.
        RefuseIf(loop == root && scope.Variables.Values.Any(each => each.IsShared) && HasFunction(loop.Update));
    });

    private static bool HasFunction(Node? node) => node is IFunction or IClass || (node?.ChildNodes.Any(HasFunction) ?? false);

    private void ForEach(Node loop, Node left, Node source, Node body) => InScope(loop, scope =>
    {
        scope.DeclareLexical([left]);
        Visit(source);
        RefuseIf(scope.Variables.Values.Any(each => each.IsShared));
        var declaration = left as VariableDeclaration;
        _progress.Perhaps(() =>
        {
            Bind(declaration?.Declarations[0].Id ?? left, initializes: scope.Variables.Count > 0);
            Visit(body);
        });
    });

    private void Switch(SwitchStatement choice)
    {
        Visit(choice.Discriminant);
        InScope(choice, scope =>
        {
            scope.DeclareLexical(choice.Cases.SelectMany(each => each.Consequent));
            Statements(scope, []);
            foreach (var clause in choice.Cases)
            {
                Perhaps(clause.Test);
                _progress.Perhaps(() => clause.Consequent.ToList().ForEach(Visit));
            }
        });
    }

    private void Expression(Node node)
    {
        switch (node)
        {
            case Identifier name:
                Read(name);
                break;
            case ThisExpression or Super or MetaProperty when !_hasOtherThis:
                _unit.Needs |= node is ThisExpression && _nesting == 0 ? Needs.This : Needs.This | Needs.ThisScope;
                break;
            case MemberExpression member:
                Visit(member.Object);
                if (member.Computed) Visit(member.Property);
                break;
            case IProperty property:
                if (property.Computed) Visit(property.Key);
                Visit(property.Value);
                break;
            case IClass definition:
                Visit(definition.SuperClass);
                Visit(definition.Body);
                break;
            case CatchClause clause:
                InScope(clause, scope =>
                {
                    scope.Declare(clause.Param, Declared.Let);
                    Bind(clause.Param, initializes: true);
                    Visit(clause.Body);
                });
                break;
            case AssignmentExpression assignment:
                Assignment(assignment);
                break;
            case UpdateExpression update:
                Operand(update.Argument);
                if (update.Argument is Identifier changed) Store(changed, update, initializes: false);
                break;
            case LogicalExpression logical:
                Visit(logical.Left);
                Perhaps(logical.Right);
                break;
            case BinaryExpression binary when binary.Operator.IsArithmetic():
                Operand(binary.Left);
                Operand(binary.Right);
                break;
            case ConditionalExpression choice:
                Visit(choice.Test);
                Perhaps(choice.Consequent, choice.Alternate);
                break;
            case ChainExpression chain:
                Perhaps(chain.Expression);
                break;
            case not MetaProperty:
                foreach (var child in node.ChildNodes) Visit(child);
                break;
        }
    }

    private void Assignment(AssignmentExpression assignment)
    {
        var op = assignment.Operator.Applied();
        if (op != Operator.Assignment || assignment.Left is MemberExpression) Operand(assignment.Left);
        if (op.IsLogical()) Perhaps(assignment.Right);
        else if (op == Operator.Assignment) Visit(assignment.Right);
        else Operand(assignment.Right);
        if (assignment.Left is not MemberExpression) Bind(assignment.Left, initializes: false, assignment);
    }

    private void Operand(Node node)
    {
        Visit(node);
        if (node is Identifier name && _unit.Variables.TryGetValue(name, out var variable)) variable.IsOperand = true;
    }

    /// <summary>A target or a pattern. Only a plain name takes the kind of <paramref name="value"/>.</summary>
    private void Bind(Node? target, bool initializes, Node? value = null)
    {
        if (target is null || _isRefused) return;
        Count(target);
        switch (target)
        {
            case Identifier name:
                Store(name, value, initializes);
                break;
            case AssignmentPattern withDefault:
                Perhaps(withDefault.Right);
                Bind(withDefault.Left, initializes);
                break;
            case Property property:
                if (property.Computed) Visit(property.Key);
                Bind(property.Value, initializes);
                break;
            case DestructuringPattern or RestElement:
                foreach (var child in target.ChildNodes) Bind(child, initializes);
                break;
            default:
                RefuseIf(target is not MemberExpression { Object: not Super });
                Visit(target);
                break;
        }
    }

    private void Read(Identifier name)
    {
        if (Use(name, assigns: false) is not { } variable) return;
        if (variable.How == Declared.Arguments) _unit.Needs |= Needs.ArgumentList;
        variable.IsShared |= !_progress.IsInitialized(variable);
        variable.MayBeUnset |= !_progress.IsAssigned(variable);

        // Jint refuses a parameter that is its own default, even when it has an argument.
        RefuseIf(variable.How == Declared.Parameter && !_progress.IsInitialized(variable));
    }

    private void Store(Identifier name, Node? value, bool initializes)
    {
        RefuseIf(name.IsUndefined());
        if (Use(name, assigns: true) is not { } variable) return;
        if (initializes) _progress.Initialize(variable);
        else variable.IsShared |= variable.How == Declared.Const || !_progress.IsInitialized(variable);
        if (_nesting == 0) _progress.Assign(variable);
        variable.Stores.Add(value);
    }

    /// <summary>Null unless the name is one of the compiled function's own variables.</summary>
    private Variable? Use(Identifier name, bool assigns)
    {
        if (_scope!.Find(name.Name) is not { Scope.Nesting: 0 } variable) return null;
        RefuseIf(name.IsUndefined());
        _unit.Variables[name] = variable;
        variable.IsShared |= _nesting > 0;
        if (_unit.Contains(name) && !_unit.Contains(variable.Scope.Node))
        {
            _unit.Borrowed[variable] = assigns || _unit.Borrowed.GetValueOrDefault(variable);
        }

        return variable;
    }

    private void RefuseIf(bool condition) => _isRefused |= condition && _nesting == 0;

    private void Perhaps(params Node?[] alternatives)
    {
        foreach (var node in alternatives) _progress.Perhaps(() => Visit(node));
    }

    private void InScope(Node node, Action<LexicalScope> read)
    {
        var scope = _scope = new(node, _scope, _nesting);
        if (_nesting == 0) _unit.Scopes[node] = scope;
        read(scope);
        _scope = scope.Outer;
    }
}
