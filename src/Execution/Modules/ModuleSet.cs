using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Jailed.Capabilities;
using Jailed.Globals;
using Jailed.Rewriter;

namespace Jailed.Execution;

/// <summary>The modules that one compiled function can load. The host's own come first, then Node's, then the bundle's. Thread-safe.</summary>
internal sealed class ModuleSet : ISharedBetweenCalls
{
    // Keyed by the text's instance, so that all functions with the same options or bundle share one parse, for as long as the text lives.
    private static readonly ConditionalWeakTable<string, ConcurrentDictionary<string, Lazy<PreparedFunction>>> Parsed = [];
    private static readonly ModuleSet Empty = new([], null);
    private readonly Dictionary<string, string> _hostModules;
    private readonly JailBundle? _bundle;

    private ModuleSet(Dictionary<string, string> hostModules, JailBundle? bundle)
    {
        (_hostModules, _bundle) = (hostModules, bundle);
        var characters = hostModules.Values.Sum(source => (long)source.Length) + (bundle?.Code.Length ?? 0);
        LoadingAllowance = TimeSpan.FromSeconds(2) + TimeSpan.FromMicroseconds(2 * characters);
    }

    /// <summary>
    /// The CPU time that <c>require</c> may take in one call. It has a bound because a function can keep a module busy
    /// with no code of its own on the stack, as by replacing a built-in with a slow one.
    /// </summary>
    public TimeSpan LoadingAllowance { get; }

    public static void Validate(JailOptions options)
    {
        if (options.Permissions is null) throw new ArgumentException("Permissions is null. Use JailPermissions.None.", nameof(options));
        if (!ReferenceEquals(options.Permissions, JailPermissions.None)) _ = Grants.Of(options.Permissions);
        if (options.Modules is null) return;
        foreach (var (name, source) in options.Modules)
        {
            if (string.IsNullOrWhiteSpace(name) || source is null) throw new ArgumentException($"Each of Modules needs a name and a source, and '{name}' lacks one.", nameof(options));
        }
    }

    public static IReadOnlyList<JailDiagnostic> Check(IReadOnlyList<ModuleRequest> requests, JailOptions options)
    {
        if (requests.Count == 0) return [];
        var modules = Link(requests, options);
        var problems = requests.Select(request => request.Specifier).Distinct().ToDictionary(specifier => specifier, specifier => modules.ProblemWith(specifier, options));
        return [.. requests
            .Where(request => problems[request.Specifier] is not null)
            .Take(Diagnostics.MaxCount)
            .Select(request => new JailDiagnostic(DiagnosticCodes.ModuleUnavailable, problems[request.Specifier]!, request.Span))];
    }

    public static ModuleSet Link(IReadOnlyList<ModuleRequest> requests, JailOptions options) =>
        requests.Count == 0 ? Empty : new(options.Modules is null ? [] : new(options.Modules), options.Bundle);

    /// <summary>Whether only a bundle can supply the module.</summary>
    public static bool IsPackage(string specifier, JailOptions options) =>
        NodeModules.MayBePackage(specifier) && options.Modules?.Keys.Contains(specifier, StringComparer.Ordinal) != true;

    public bool IsHostModule(string specifier) => _hostModules.ContainsKey(specifier);

    public bool IsBundled(string specifier) =>
        _bundle is not null && _bundle.Specifiers.Contains(specifier) && NodeModules.MayBePackage(specifier);

    /// <exception cref="JailCompileException">Its source was refused.</exception>
    public PreparedFunction HostModule(string name) => Parse(_hostModules[name], name);

    /// <exception cref="JailCompileException">Its source was refused.</exception>
    public PreparedFunction Bundle() => Parse(_bundle!.Code, _bundle.Name);

    public static JailDependencyException Refusal(string name, JailCompileException error) =>
        new($"The module {name.Quoted()} cannot run here: {error.Diagnostics[0].Message} (its line {error.Line}, column {error.Column})", error);

    /// <summary>It also prepares the module, so that the first call does not spend its time on that.</summary>
    private string? ProblemWith(string specifier, JailOptions options)
    {
        var countSteps = options.MaxSteps is not null || options.MaxCallDepth is not null;
        var kind = NodeModules.Classify(specifier);
        try
        {
            if (IsHostModule(specifier)) HostModule(specifier).Prepare(countSteps);
            else if (IsBundled(specifier)) Bundle().Prepare(countSteps);
            else if (kind != NodeModule.None) return kind == NodeModule.Absent ? NodeModules.WhyAbsent(specifier) : null;
            else if (_bundle is null) return $"The module {specifier.Quoted()} is not allowed. The host can supply it in Modules, or as a package in Bundle (--allow-dependency).";
            else return $"The module {specifier.Quoted()} is not in the bundle, which has {string.Join(", ", _bundle.Specifiers).Quoted()}.";
            return null;
        }
        catch (JailCompileException e)
        {
            return Refusal(IsHostModule(specifier) ? specifier : _bundle!.Name, e).Message;
        }
    }

    private static PreparedFunction Parse(string source, string name) =>
        Parsed.GetOrCreateValue(source).GetOrAdd(name, _ => new(() => PreparedFunction.ForModule(source, name))).Value;
}
