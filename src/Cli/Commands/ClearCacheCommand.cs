using System.CommandLine;

namespace Jailed.Cli;

internal sealed class ClearCacheCommand : Command
{
    public ClearCacheCommand(Terminal terminal)
        : base("clear-cache", "Remove the cached bundles of npm packages, so that ranges are resolved afresh.")
    {
        var cache = CompileFlags.CacheOption();
        Add(cache);
        SetAction(parsed =>
        {
            try
            {
                new JailPackages(new() { CacheFolder = parsed.GetValue(cache) }).ClearCache();
                return ExitCode.Success;
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                terminal.Tell($"jailed: The cache could not be cleared: {e.Message}");
                return ExitCode.Failure;
            }
        });
    }
}
