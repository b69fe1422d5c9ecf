using System.Runtime.CompilerServices;
using Jailed.Capabilities;
using Jailed.Rewriter;

namespace Jailed;

/// <summary>Refuses options and global names that make no sense, naming the one at fault.</summary>
internal static class OptionChecks
{
    public static readonly JailOptions Defaults = new();

    public static void Validate(JailOptions options)
    {
        Require(options.Timeout > TimeSpan.Zero, "must be positive", options.Timeout);
        Require(options.SyncTimeout > TimeSpan.Zero, "must be positive", options.SyncTimeout);
        Require(options.MemoryLimit >= 1 << 20, "is in bytes, and must be at least 1 MiB", options.MemoryLimit);
        Require(options.MaxSteps is null or > 0, "must be positive", options.MaxSteps);
        Require(options.MaxCallDepth is null or > 0, "must be positive", options.MaxCallDepth);
        Require(options.MaxSourceLength > 0, "must be positive", options.MaxSourceLength);
        Require(options.MaxNestingDepth is > 0 and <= Settings.NestingCeiling, "must be from 1 to 224", options.MaxNestingDepth);
        Require(options.MaxResultSize > 0, "must be positive", options.MaxResultSize);
        Require(options.MaxLogLength >= 0, "must not be negative", options.MaxLogLength);
        Require(options.MaxTimers >= 0, "must not be negative", options.MaxTimers);
        Require(options.MaxPendingHostCalls >= 0, "must not be negative", options.MaxPendingHostCalls);
        Require(Enum.IsDefined(options.Form), "must be Function, Body or Expression", options.Form);
        Require((options.Syntax & ~JailSyntax.All) == 0, "has an unknown flag", options.Syntax);
        Require(
            options.FileName is { Length: > 0 and <= 1024 } && !options.FileName.Any(char.IsControl),
            "must be one line of at most 1,024 characters",
            options.FileName);
        Require(options.BuiltIns is not null, "must not be null", options.BuiltIns);
        Require(options.Permissions is not null, "must not be null", options.Permissions);
        Require(options.TimeProvider is not null, "must not be null", options.TimeProvider);
        Require(options.TimeZone is not null, "must not be null", options.TimeZone);
        Require(options.Culture is not null, "must not be null", options.Culture);
        if (!ReferenceEquals(options.Permissions, JailPermissions.None)) _ = Grants.Of(options.Permissions!);
        foreach (var (name, source) in options.Modules ?? Enumerable.Empty<KeyValuePair<string, string>>())
        {
            if (!string.IsNullOrWhiteSpace(name) && source is not null) continue;
            throw new ArgumentException($"Each of Modules needs a name and a source, and '{name}' lacks one.", nameof(options));
        }
    }

    public static void ValidateNames(IReadOnlyList<string> globalNames)
    {
        var seen = new HashSet<string>(globalNames.Count);
        foreach (var name in globalNames)
        {
            if (!Identifiers.IsBindable(name))
            {
                throw new ArgumentException(
                    $"'{name}' cannot be the name of a global: it is not a JavaScript identifier, or it is reserved.", nameof(globalNames));
            }

            if (!seen.Add(name)) throw new ArgumentException($"The global '{name}' is declared twice.", nameof(globalNames));
        }
    }

    public static void ValidateArguments(JailSourceForm form, object?[]? args)
    {
        if (form == JailSourceForm.Function || args is null or []) return;
        throw new ArgumentException($"A source whose Form is {form} takes no arguments. Pass its inputs as globals.", nameof(args));
    }

    private static void Require(bool holds, string rule, object? value, [CallerArgumentExpression(nameof(value))] string option = "")
    {
#pragma warning disable CA2208 // The parameter is that of the public method.
        if (!holds)
        {
            throw new ArgumentException(
                $"{option.Replace("options", nameof(JailOptions), StringComparison.Ordinal)} {rule}, but is '{value}'.", "options");
        }
#pragma warning restore CA2208
    }
}
