using Acornima;
using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>
/// The parser compares each declared name with all the others of its scope, which for a megabyte of declarations takes
/// minutes. This watches the parse, and ends it before that costs more than about a second.
/// </summary>
internal sealed class NameBudget
{
    public const int MaxNames = 10_000;

    /// <summary>A shorter source cannot have that many names.</summary>
    public const int SafeLength = 2 * MaxNames;
    private const long MaxComparisons = 2L * MaxNames * MaxNames;
    private const int NotingCost = 40;

    private readonly HashSet<string> _listed = [];
    private long _comparisons;
    private (int Scope, int Count) _lastLexical;

    public void OnNode(Node node, in OnNodeContext context)
    {
        // A pattern's names are declared all at once, after it is read, so names in any list are counted as they come.
        if (node is Identifier name && IsListed(context.Input, name)) _listed.Add(name.Name);
        if (node is VariableDeclarator or FunctionDeclaration or ClassDeclaration or CatchClause)
        {
            _comparisons += CostOfDeclaring(context.ScopeStack);
        }

        // An import is declared, and an export looked up, among all the names of the top level.
        if (node is ModuleSpecifier) _comparisons += 2L * NamesIn(context.ScopeStack[0]);
        if (context.HasScope) _comparisons += Square(context.Scope.LexicalVariables.Length + context.Scope.VarParamCount);
        if (_listed.Count > MaxNames || _comparisons > MaxComparisons) throw new TooManyNamesException(node.Start);
    }

    private static long Square(long n) => n * n;

    private static int NamesIn(in Acornima.Scope scope) =>
        scope.LexicalVariables.Length + scope.VarVariables.Length + scope.Functions.Length;

    /// <summary>
    /// A <c>var</c> is compared with the names of each block around it and is noted in each. Any other name is compared with
    /// the <c>var</c>s.
    /// </summary>
    private long CostOfDeclaring(ReadOnlySpan<Acornima.Scope> scopes)
    {
        long cost = 0;
        foreach (var scope in scopes[scopes[^1].CurrentVarScopeIndex..]) cost += NotingCost + 2L * scope.LexicalVariables.Length;
        var lexical = (scopes[^1].Id, scopes[^1].LexicalVariables.Length);
        if (lexical != _lastLexical && lexical.Length > 0) cost += 2L * (scopes[^1].VarVariables.Length + scopes[^1].Functions.Length);
        _lastLexical = lexical;
        return cost;
    }

    /// <summary>False for a property's name, and for the name of a simple declaration.</summary>
    private static bool IsListed(string text, Identifier name) =>
        text.AsSpan(0, name.Start).TrimEnd() is [.., ',' or '[' or '(' or '{' or ':' or '/'] or [.., '.', '.', '.']
        && text.AsSpan(name.End).TrimStart() is not [':' or '(' or '.', ..];
}

internal sealed class TooManyNamesException(int offset)
    : Exception(
        $"The source declares too many names. It may have {NameBudget.MaxNames} in one scope, "
        + "and as many in all its parameter lists and patterns.")
{
    public int Offset => offset;
}
