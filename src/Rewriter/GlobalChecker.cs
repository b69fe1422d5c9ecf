using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>
/// Pass 4. Invariant: each free name is permitted, declared or probed and is never assigned, and each module is named by a
/// literal. The names that pass become the parameters of the wrapper, so no lookup reaches Jint's global object.
/// </summary>
internal sealed class GlobalChecker(RewriteRules rules, Diagnostics diagnostics)
{
    public const string Require = "require";
    private const string LiteralNameNeeded = "'require' must be called with one literal name, such as require('lodash').";
    private const int MaxSuggestionCandidates = 1000;
    private readonly HashSet<string> _seen = [];
    private HashSet<string>? _probed;

    /// <summary>The free names to supply, in the order of first use.</summary>
    public List<string> Globals { get; } = [];

    public List<ModuleRequest> Requests { get; } = [];

    /// <summary>The names that the language binds itself. They are read-only in Jint already.</summary>
    public static bool IsLanguageConstant(string name) => name is "undefined" or "NaN" or "Infinity";

    public void Check(ParsedSource parsed, IReadOnlyList<FreeName> freeNames)
    {
        foreach (var import in parsed.Imports) Request(import.Source, isImport: true);
        foreach (var use in freeNames.Where(use => !IsLanguageConstant(use.Name.Name)))
        {
            var name = use.Name.Name;
            if (!rules.IsDependency && !IsAbsentAndProbed(use, freeNames)) CheckUse(use, name, parsed.Text);

            // Strict code cannot bind 'eval'. A module that names it finds Jint's, which refuses to compile.
            if (name != "eval" && _seen.Add(name)) Globals.Add(name);
        }
    }

    /// <summary>A well-known name that the source tests with <c>typeof</c> is undefined, also where that test guards its use.</summary>
    private bool IsAbsentAndProbed(FreeName use, IReadOnlyList<FreeName> freeNames)
    {
        var (name, globals) = (use.Name.Name, rules.Globals);
        if (globals.IsDeclared(name) || globals.IsPermitted(name) || !globals.MayBeProbed(name) || use.IsWritten) return false;
        _probed ??= [.. freeNames.Where(each => each.IsProbe).Select(each => each.Name.Name)];
        return _probed.Contains(name);
    }

    private void CheckUse(FreeName use, string name, string text)
    {
        var isDeclared = rules.Globals.IsDeclared(name);
        if (name == Require && !isDeclared)
        {
            if (use.Parent is CallExpression { Arguments: [var argument] } && IsLiteral(argument)) Request(argument, isImport: false);
            else if (!use.IsProbe) diagnostics.Add(DiagnosticCodes.ComputedModuleName, LiteralNameNeeded, use.Name);
        }
        else if (!isDeclared && !rules.Globals.IsPermitted(name))
        {
            Refuse(use, name, text);
        }
        else if (use.IsWritten)
        {
            diagnostics.Add(DiagnosticCodes.AssignedGlobal, $"'{name}' is a global, and globals are constants.", use.Name);
        }
        else if (!isDeclared && use.Parent is MemberExpression { Computed: false, Property: Identifier member }
            && !rules.Globals.IsMemberPermitted(name, member.Name))
        {
            diagnostics.Add(DiagnosticCodes.RefusedMember, $"'{name}.{member.Name}' is not available here.", member);
        }
    }

    private void Refuse(FreeName use, string name, string text)
    {
        if (diagnostics.IsFull) return;
        if (rules.Globals.RefusalOf(name) is { } reason)
        {
            diagnostics.Add(DiagnosticCodes.RefusedName, $"'{name}' is not available: {reason}.", use.Name);
            return;
        }

        // Outside an async function, await (x) is a call.
        if (name == "await")
        {
            diagnostics.Add(DiagnosticCodes.UnknownName, SyntaxMistakes.AwaitWithoutAsync, use.Name);
            return;
        }

        // To suggest String for string would make a wrong value of an error.
        if (TypeSyntax.IsArgumentAt(text, use.Name.Start))
        {
            diagnostics.Add(DiagnosticCodes.UnknownName, $"'{name}' is not defined. {TypeSyntax.Advice}", use.Name);
            return;
        }

        var nearMiss = NearMiss.Find(name, rules.Globals.Names.Concat(use.Scope.VisibleNames).Take(MaxSuggestionCandidates));
        diagnostics.Add(
            DiagnosticCodes.UnknownName,
            $"'{name}' is not defined.{(nearMiss is null ? "" : $" Did you mean '{nearMiss}'?")}",
            use.Name,
            nearMiss);
    }

    private static bool IsLiteral(Node node) => node is StringLiteral or TemplateLiteral { Expressions.Count: 0 };

    private void Request(Node literal, bool isImport) => Requests.Add(new(
        literal is TemplateLiteral template ? template.Quasis[0].Value.Cooked! : ((StringLiteral)literal).Value,
        diagnostics.SpanOf(literal.Start, literal.End),
        isImport));
}

/// <summary>A module that the source imports or requires.</summary>
internal sealed record ModuleRequest(string Specifier, JailSpan Span, bool IsImport);
