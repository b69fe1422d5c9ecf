using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>
/// Pass 3. Invariant: each identifier that names a variable is either bound to its declaration or listed as free.
/// One walk builds strict-mode scopes and notes the uses. Uses are looked up afterwards, which gives hoisting.
/// </summary>
internal sealed class ScopeResolver
{
    private readonly List<(FreeName Use, Node? Value)> _uses = [];
    private Scope _scope = new(null);
    private Scope _varScope;
    private Scope _parameterScope;

    private ScopeResolver() => _varScope = _parameterScope = _scope;

    public List<FreeName> FreeNames { get; } = [];

    public List<Store> Stores { get; } = [];

    /// <summary>Variable names that an injected name could meet.</summary>
    public HashSet<string> DollarNames { get; } = [];

    public static ScopeResolver Resolve(ParsedSource parsed)
    {
        var resolver = new ScopeResolver();
        foreach (var specifier in parsed.Imports.SelectMany(import => import.Specifiers)) resolver.DeclareOpaque(specifier.Local);
        resolver._varScope = resolver._scope = new(resolver._scope);
        foreach (var name in parsed.CommonJsNames) resolver._scope.Declare(name).Kind = ValueKind.Any;
        foreach (var node in parsed.Code) resolver.Visit(node);
        resolver.BindUses();
        return resolver;
    }

    private void BindUses()
    {
        foreach (var (use, value) in _uses)
        {
            if (use.Scope.Find(use.Name.Name) is not { } binding)
            {
                FreeNames.Add(use);
                continue;
            }

            use.Name.UserData = binding;
            if (value is not null) Stores.Add(new(binding, value));
            else if (use.IsWritten) binding.Kind = ValueKind.Any;
        }
    }

    private void Visit(Node? node, Node? parent = null)
    {
        switch (node)
        {
            case null or MetaProperty or ImportOrExportDeclaration or BreakStatement or ContinueStatement:
                break;
            case Identifier name:
                Use(name, parent);
                break;
            case MemberExpression member:
                Visit(member.Object, member);
                if (member.Computed) Visit(member.Property);
                break;
            case CallExpression call:
                Visit(call.Callee, call);
                foreach (var argument in call.Arguments) Visit(argument);
                break;
            case UnaryExpression { Operator: Acornima.Operator.TypeOf } probe:
                Visit(probe.Argument.WithoutParentheses(), probe);
                break;
            case IProperty property:
                if (property.Computed) Visit(property.Key);
                Visit(property.Value);
                break;
            case LabeledStatement labeled:
                Visit(labeled.Body);
                break;
            case AssignmentExpression assignment:
                Target(assignment.Left, null, assignment);
                Visit(assignment.Right);
                break;
            case UpdateExpression update:
                Target(update.Argument, null, update);
                break;
            case VariableDeclaration declaration:
                Declaration(declaration, isLoopTarget: false);
                break;
            case IFunction function:
                Function(function);
                break;
            default:
                VisitScoped(node);
                break;
        }
    }

    private void VisitScoped(Node node)
    {
        var (outer, outerVars) = (_scope, _varScope);
        switch (node)
        {
            case IClass type:
                if (node is ClassDeclaration) DeclareOpaque(type.Id);
                _scope = new(outer);
                DeclareOpaque(type.Id);
                Visit(type.SuperClass);
                Visit(type.Body);
                break;
            case CatchClause handler:
                _scope = new(outer);
                Target(handler.Param, _scope, null);
                Visit(handler.Body);
                break;
            case SwitchStatement choice:
                Visit(choice.Discriminant);
                _scope = new(outer);
                foreach (var branch in choice.Cases) Visit(branch);
                break;
            case ForInStatement loop:
                EachLoop(loop.Left, loop.Right, loop.Body);
                break;
            case ForOfStatement loop:
                EachLoop(loop.Left, loop.Right, loop.Body);
                break;
            default:
                if (node is BlockStatement or ForStatement) _scope = new(outer);
                if (node is StaticBlock) _varScope = _scope = new(outer);
                foreach (var child in node.ChildNodes) Visit(child);
                break;
        }

        (_scope, _varScope) = (outer, outerVars);
    }

    private void EachLoop(Node left, Node right, Node body)
    {
        _scope = new(_scope);
        if (left is VariableDeclaration declaration) Declaration(declaration, isLoopTarget: true);
        else Target(left, null, null);
        Visit(right);
        Visit(body);
    }

    private void Function(IFunction function)
    {
        var saved = (_scope, _varScope, _parameterScope);
        if (function is FunctionExpression { Id: not null }) _scope = new(_scope);
        DeclareOpaque(function.Id);

        // Defaults see the parameters but not the body's variables, so those are two scopes.
        _parameterScope = _scope = new(_scope);
        if (function is not ArrowFunctionExpression) _scope.Declare("arguments").Kind = ValueKind.Any;
        foreach (var parameter in function.Params) Target(parameter, _scope, null);
        _varScope = _scope = new(_scope);
        if (function.Body is FunctionBody body)
        {
            foreach (var statement in body.Body) Visit(statement);
        }
        else
        {
            Visit(function.Body);
        }

        (_scope, _varScope, _parameterScope) = saved;
    }

    private void Declaration(VariableDeclaration declaration, bool isLoopTarget)
    {
        var home = declaration.Kind == VariableDeclarationKind.Var ? _varScope : _scope;
        foreach (var declarator in declaration.Declarations)
        {
            if (declarator is { Id: Identifier name, Init: null } && !isLoopTarget)
            {
                Declare(name, home);
                continue;
            }

            Target(declarator.Id, home, declarator.Init);
            Visit(declarator.Init);
        }
    }

    /// <summary>Walks a pattern that is written to, and declares its names in <paramref name="home"/> if there is one.</summary>
    private void Target(Node? target, Scope? home, Node? value)
    {
        switch (target?.WithoutParentheses())
        {
            case Identifier name:
                if (home is not null) Declare(name, home);
                Use(name, null, isWritten: true, value);
                break;
            case AssignmentPattern withDefault:
                Target(withDefault.Left, home, null);
                Visit(withDefault.Right);
                break;
            case Property property:
                if (property.Computed) Visit(property.Key);
                Target(property.Value, home, null);
                break;
            case (ArrayPattern or ObjectPattern or RestElement) and var pattern:
                foreach (var element in pattern.ChildNodes) Target(element, home, null);
                break;
            case var other:
                Visit(other);
                break;
        }
    }

    private Binding Declare(Identifier name, Scope home)
    {
        Note(name);
        var binding = home.Declare(name.Name);

        // A var starts with the value of the parameter that has its name.
        if (home == _varScope && _parameterScope.Declares(name.Name)) binding.Kind = ValueKind.Any;
        return binding;
    }

    private void DeclareOpaque(Identifier? name)
    {
        if (name is not null) Declare(name, _scope).Kind = ValueKind.Any;
    }

    private void Use(Identifier name, Node? parent, bool isWritten = false, Node? value = null)
    {
        Note(name);
        _uses.Add((new(name, parent, isWritten, _scope), value));
    }

    private void Note(Identifier name)
    {
        if (name.Name[0] == '$') DollarNames.Add(name.Name);
    }
}
