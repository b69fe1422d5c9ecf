using Jailed.Rewriter;

namespace Jailed.Execution;

/// <summary>Finds the modules that a source names and cannot have.</summary>
internal static class ModuleChecks
{
    public static IReadOnlyList<JailDiagnostic> Check(IReadOnlyList<ModuleRequest> requests, Settings settings)
    {
        if (requests.Count == 0) return [];
        var modules = ModuleSet.Link(requests, settings);
        var specifiers = requests.Select(request => request.Specifier).Distinct();
        var problems = specifiers.ToDictionary(specifier => specifier, specifier => ProblemWith(specifier, modules, settings));
        return [.. requests
            .Where(request => problems[request.Specifier] is not null)
            .Take(Diagnostics.MaxCount)
            .Select(request => new JailDiagnostic(DiagnosticCodes.ModuleUnavailable, problems[request.Specifier]!, request.Span))];
    }

    /// <summary>Whether only a bundle can supply the module.</summary>
    public static bool IsPackage(string specifier, Settings settings) =>
        NodeModules.MayBePackage(specifier) && settings.Modules?.Keys.Contains(specifier, StringComparer.Ordinal) != true;

    /// <param name="name">The module.</param>
    /// <param name="error">Why its source was refused.</param>
    /// <param name="bundleCode">If it is a bundle, its code, which tells the package at fault.</param>
    public static JailDependencyException Refusal(string name, JailCompileException error, string bundleCode = "")
    {
        var subject = new ModuleOwners(bundleCode).SubjectAt(error.Line ?? 0, name) ?? $"The module {name.Quoted()}";
        return new($"{subject} cannot run here: {error.Diagnostics[0].Message} (its line {error.Line}, column {error.Column})", error);
    }

    /// <summary>It also prepares the module, so that the first call does not spend its time on that.</summary>
    private static string? ProblemWith(string specifier, ModuleSet modules, Settings settings)
    {
        var isHostModule = modules.IsHostModule(specifier);
        if (!isHostModule && !modules.IsBundled(specifier)) return WhyMissing(specifier, settings);
        try
        {
            (isHostModule ? modules.HostModule(specifier) : modules.Bundle()).FormFor(settings.LimitsSteps());
            return null;
        }
        catch (JailCompileException e)
        {
            return (isHostModule ? Refusal(specifier, e) : Refusal(settings.Bundle!.Name, e, settings.Bundle.Code)).Message;
        }
    }

    private static string? WhyMissing(string specifier, Settings settings) => NodeModules.Classify(specifier) switch
    {
        NodeModule.Absent or NodeModule.Process => NodeModules.WhyAbsent(specifier),
        NodeModule.Platform when !NodeModules.IsPermitted(specifier, settings) => NodeModules.WhyAbsent(specifier),
        not NodeModule.None => null,
        _ when settings.Bundle is null or { Specifiers: [], Erasure: not null } => $"The module {specifier.Quoted()} is not allowed. "
            + "The host can supply it in Modules, or as a package in Bundle (--allow-dependency).",
        _ => $"The module {specifier.Quoted()} is not in the bundle, which has {string.Join(", ", settings.Bundle.Specifiers).Quoted()}.",
    };
}
