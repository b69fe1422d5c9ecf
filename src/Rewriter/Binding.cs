using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>A declared variable. The resolver stores it in the <c>UserData</c> of each identifier that names it.</summary>
internal sealed class Binding
{
    /// <summary>The widest kind of value that the variable can hold, once <see cref="ValueKinds"/> has run.</summary>
    public ValueKind Kind { get; set; }
}

/// <summary>A store into a variable: <paramref name="Value"/> is the expression whose result is stored.</summary>
internal sealed record Store(Binding Target, Node Value);

/// <summary>A use of a name that no scope of the source declares.</summary>
/// <param name="Name">The identifier.</param>
/// <param name="Parent">The member access, call or <c>typeof</c> that it heads, if any.</param>
/// <param name="IsWritten">True for an assignment target.</param>
/// <param name="Scope">Where it stands, for suggestions.</param>
internal sealed record FreeName(Identifier Name, Node? Parent, bool IsWritten, Scope Scope)
{
    public bool IsProbe => Parent is UnaryExpression;
}

internal sealed class Scope(Scope? parent)
{
    private Dictionary<string, Binding>? _bindings;

    public Scope? Parent { get; } = parent;

    public IEnumerable<string> VisibleNames => (_bindings?.Keys ?? Enumerable.Empty<string>()).Concat(Parent?.VisibleNames ?? []);

    public Binding Declare(string name)
    {
        _bindings ??= [];
        return _bindings.TryGetValue(name, out var binding) ? binding : _bindings[name] = new Binding();
    }

    public bool Declares(string name) => _bindings?.ContainsKey(name) == true;

    public Binding? Find(string name)
    {
        for (var scope = this; scope is not null; scope = scope.Parent)
        {
            if (scope._bindings?.TryGetValue(name, out var binding) == true) return binding;
        }

        return null;
    }
}
