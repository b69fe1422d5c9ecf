using Jailed.Rewriter;

namespace Jailed.Modules;

/// <summary>The modules that one compiled function can load. Thread-safe.</summary>
internal sealed class ModuleSet
{
    public static void Validate(JailOptions options) => ArgumentNullException.ThrowIfNull(options);

    public static IReadOnlyList<JailDiagnostic> Check(IReadOnlyList<ModuleRequest> requests, JailOptions options) =>
        [.. requests.Select(request => new JailDiagnostic(DiagnosticCodes.ModuleUnavailable, $"'{request.Specifier}' is not allowed.", request.Span))];

    public static ModuleSet Link(IReadOnlyList<ModuleRequest> requests, JailOptions options) => new();
}
