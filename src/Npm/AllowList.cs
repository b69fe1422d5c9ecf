using Range = SemanticVersioning.Range;

namespace Jailed.Npm;

/// <summary>Decides what may be installed, before anything is.</summary>
internal sealed class AllowList
{
    private readonly ILookup<string, string> _ranges;
    private readonly bool _allowsAny;

    public AllowList(IReadOnlyList<string> allowed, bool allowsAny)
    {
        ArgumentNullException.ThrowIfNull(allowed);
        _allowsAny = allowsAny;
        _ranges = allowed
            .Select(entry => PackageRequest.TryParse(entry) is { Subpath: "" } parsed
                && (parsed.Version == "" || RangeOf(parsed.Version) is not null)
                ? parsed
                : throw new ArgumentException(
                    $"Allowed lists '{entry}'. Write a package's name with an optional range, such as lodash or lodash@^4.17."))
            .ToLookup(entry => entry.Name, entry => entry.Version);
    }

    /// <summary>The request, narrowed to the versions that the host allows.</summary>
    public PackageRequest Admit(PackageRequest request)
    {
        if (!_ranges.Contains(request.Name) && !_allowsAny)
        {
            throw new JailDependencyException(
                $"The package {request.Name.Quoted()} is not allowed. The host can list it in Allowed (--allow-dependency).");
        }

        if (BoundOn(request.Name) is not { } bound) return request;
        if (request.Version == "") return request with { Version = bound };
        var common = SemanticVersioning.Version.TryParse(request.Version, out var exact)
            ? new Range(bound).IsSatisfied(exact) ? request.Version : null
            : RangeOf(request.Version)?.Intersect(new Range(bound)).ToString();

        // This is how the library spells the empty range.
        return common is not (null or "<0.0.0")
            ? request with { Version = common }
            : throw new JailDependencyException(
                $"{$"{request.Name}@{request.Version}".Quoted()} is not allowed. The host allows the versions {bound}.");
    }

    /// <summary>The second check, on the version that npm chose.</summary>
    public bool Allows(string name, string version) => BoundOn(name) is not { } bound || new Range(bound).IsSatisfied(version);

    private string? BoundOn(string name) =>
        !_ranges.Contains(name) || _ranges[name].Contains("") ? null : string.Join(" || ", _ranges[name]);

    /// <summary>Null for a text that is no range, such as a tag.</summary>
    public static Range? RangeOf(string text)
    {
        try
        {
            return new(text);
        }
        catch (Exception e) when (e is ArgumentException or OverflowException or FormatException)
        {
            return null;
        }
    }
}
