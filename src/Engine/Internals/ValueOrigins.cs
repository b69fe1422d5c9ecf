using Acornima.Ast;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime.Descriptors;
using Environment = Jint.Runtime.Environments.Environment;
using Origin = (Jint.Native.JsValue? Value, string? Path);

namespace Jailed.Engines;

/// <summary>
/// Finds the value of an expression in the module that runs, and its path from the global object or one of Node's modules,
/// as in <c>crypto.subtle</c>. Each is null if unknown. It runs no script code.
/// </summary>
internal sealed class ValueOrigins(Engine engine, IModuleSurroundings surroundings)
{
    private const int MaxPrototypes = 8;
    private int _linksLeft = 12;

    public Origin Of(Node? node)
    {
        var (value, path) = node switch
        {
            _ when _linksLeft-- <= 0 => default,
            Identifier name => OfVariable(name),
            ChainExpression chain => Of(chain.Expression),
            CallExpression { Callee: Identifier { Name: "require" }, Arguments: [StringLiteral name] } =>
                (surroundings.Loaded(name.Value), null),

            // A bundler calls what was imported as (0, module.name)().
            SequenceExpression { Expressions: [Literal, var last] } => Of(last),
            MemberExpression { Computed: false, Property: Identifier key } member => OfMember(Of(member.Object), key.Name),
            _ => default,
        };
        if (value is not ObjectInstance owner) return (value, path);

        // For an import, a bundler makes a namespace whose default is the module.
        var whole = DataOf(owner, "default") as ObjectInstance ?? owner;
        return (value, surroundings.NameOf(owner) ?? surroundings.NameOf(whole) ?? path);
    }

    private static Origin OfMember(Origin owner, string key) => owner.Value is ObjectInstance members
        ? (DataOf(members, key), owner.Path is null ? null : owner.Path == "" ? key : $"{owner.Path}.{key}")
        : default;

    /// <summary>Null if only running code could tell, as with a getter, a proxy or a view of the host's data.</summary>
    private static JsValue? DataOf(ObjectInstance value, string key)
    {
        ObjectInstance? owner = value;
        for (var depth = 0; owner is not null; owner = owner._prototype, depth++)
        {
            if (owner is JsProxy or ExoticObject || depth == MaxPrototypes) return null;
            var property = owner.GetOwnProperty(key);
            if (property != PropertyDescriptor.Undefined) return property.IsDataDescriptor() ? property.Value : null;
        }

        return JsValue.Undefined;
    }

    private static bool IsNamed(Node? node, string name) => (node as Identifier)?.Name == name;

    private Origin OfVariable(Identifier name)
    {
        var key = new Environment.BindingName(name.Name);
        var (own, innermost) = engine.CompiledCode?.Find(name) ?? (null, engine.ExecutionContext.LexicalEnvironment);
        if (own is not null) return own.IsUndefined() ? OfDeclaration(name) : (own, null);
        for (var scope = (Environment?)innermost; scope?._outerEnv is { } outer; scope = outer)
        {
            if (!scope.TryGetBinding(key, strict: true, out var value)) continue;

            // The free names of a module are the parameters of its outermost function.
            if (ReferenceEquals(outer, engine.Realm.GlobalEnv)) return (value, name.Name);
            return value?.IsUndefined() == true ? OfDeclaration(name) : (value, null);
        }

        return default;
    }

    /// <summary>What a variable was first given, as in <c>const { scrypt } = require('crypto')</c>.</summary>
    private Origin OfDeclaration(Identifier use)
    {
        foreach (var around in AuthorText.Around(use)?.AncestorsOf(use) ?? [])
        {
            if (around is IFunction function && function.Params.Any(parameter => IsNamed(parameter, use.Name))) break;
            foreach (var declarator in around.ChildNodes.OfType<VariableDeclaration>().SelectMany(each => each.Declarations))
            {
                if (IsNamed(declarator.Id, use.Name)) return Of(declarator.Init);
                var properties = (declarator.Id as ObjectPattern)?.Properties.OfType<Property>();
                if (properties?.FirstOrDefault(each => IsNamed(each.Value, use.Name)) is { Computed: false, Key: Identifier key })
                {
                    return OfMember(Of(declarator.Init), key.Name);
                }
            }
        }

        return default;
    }
}
