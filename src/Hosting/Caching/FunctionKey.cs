using System.Collections.ObjectModel;

namespace Jailed.Hosting;

/// <summary>All that a compiled function depends on. Nothing that the caller changes afterwards can change it.</summary>
internal sealed class FunctionKey : IEquatable<FunctionKey>
{
    private readonly string[] _globalNames;
    private readonly JailOptions _options;
    private readonly IReadOnlyDictionary<string, string> _modules;
    private readonly int _hash;

    public FunctionKey(string source, IEnumerable<string>? globalNames, JailOptions options)
    {
        (Source, _globalNames) = (source, [.. globalNames ?? []]);

        // A record compares a dictionary by reference, and the host may have edited a module in it.
        (_options, _modules) = options.Modules is { } modules
            ? (options with { Modules = null }, new Dictionary<string, string>(modules))
            : (options, (IReadOnlyDictionary<string, string>)ReadOnlyDictionary<string, string>.Empty);
        _hash = HashCode.Combine(source, _options, _globalNames.Aggregate(0, HashCode.Combine));
    }

    public string Source { get; }

    public JailedFunction Compile() =>
        JailedFunction.Compile(Source, _globalNames, _modules.Count == 0 ? _options : _options with { Modules = _modules });

    // Two cultures are equal if their names are, even when one has formats of its own.
    public bool Equals(FunctionKey? other) =>
        other is not null && Source == other.Source && _globalNames.SequenceEqual(other._globalNames)
        && _options == other._options && ReferenceEquals(_options.Culture, other._options.Culture)
        && _modules.Count == other._modules.Count && _modules.All(other._modules.Contains);

    public override bool Equals(object? obj) => Equals(obj as FunctionKey);

    public override int GetHashCode() => _hash;
}
