using Microsoft.Extensions.Options;

namespace Jailed.Hosting;

/// <summary>Checks the options as configuration and code have left them.</summary>
internal sealed class HostOptionChecks : IValidateOptions<JailHostOptions>
{
    /// <summary>The runtime owns the rules, and applies them to any source.</summary>
    public static void Check(JailOptions options) => JailedFunction.Check("", options: options);

    public static void Check(JailCacheOptions cache)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(cache.MaxFunctions, "Cache.MaxFunctions");
        ArgumentOutOfRangeException.ThrowIfNegative(cache.MaxTotalSourceLength, "Cache.MaxTotalSourceLength");
    }

    public ValidateOptionsResult Validate(string? name, JailHostOptions options)
    {
        try
        {
            ArgumentNullException.ThrowIfNull(options.Functions);
            ArgumentNullException.ThrowIfNull(options.Cache);
            Check(options.Functions);
            Check(options.Cache);
            return options is { Workers: not null, Functions.Workers: not null }
                ? ValidateOptionsResult.Fail("Workers asks for a pool, but Functions.Workers already has one.")
                : ValidateOptionsResult.Success;
        }
        catch (ArgumentException e)
        {
            return ValidateOptionsResult.Fail(e.Message);
        }
    }
}
