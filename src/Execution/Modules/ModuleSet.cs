using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Jailed.Engines;
using Jailed.Rewriter;

namespace Jailed.Execution;

/// <summary>
/// The modules that one compiled function can load. The host's own come first, then Node's, then the bundle's. Thread-safe.
/// </summary>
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

    public static ModuleSet Link(IReadOnlyList<ModuleRequest> requests, Settings settings) =>
        requests.Count == 0 ? Empty : new(settings.Modules is null ? [] : new(settings.Modules), settings.Bundle);

    public bool IsEmpty => this == Empty;

    public bool IsHostModule(string specifier) => _hostModules.ContainsKey(specifier);

    public bool IsBundled(string specifier) =>
        _bundle is not null && _bundle.Specifiers.Contains(specifier) && NodeModules.MayBePackage(specifier);

    /// <exception cref="JailCompileException">Its source was refused.</exception>
    public PreparedFunction HostModule(string name) => Parse(_hostModules[name], name);

    /// <exception cref="JailCompileException">Its source was refused.</exception>
    public PreparedFunction Bundle() => Parse(_bundle!.Code, _bundle.Name);

    private static PreparedFunction Parse(string source, string name) =>
        Parsed.GetOrCreateValue(source).GetOrAdd(name, _ => new(() => PreparedFunction.ForModule(source, name))).Value;
}
