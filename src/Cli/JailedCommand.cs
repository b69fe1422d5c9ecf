using System.CommandLine;
using System.CommandLine.Parsing;

namespace Jailed.Cli;

/// <summary>The <c>jailed</c> command: reads the words, and hands over to a subcommand.</summary>
internal static class JailedCommand
{
    public static async Task<int> RunAsync(string[] words, Terminal terminal, CancellationToken token = default)
    {
        var root = new RootCommand("Runs JavaScript functions that you do not trust, under time and memory limits.")
        {
            new RunCommand(terminal),
            new CheckCommand(terminal),
            new RewriteCommand(terminal),
            new BundleCommand(terminal),
            new ClearCacheCommand(terminal),
        };

        // Here @path means a JSON file, and @scope/name a package.
        var parsed = root.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (UnknownFlag(parsed, words) is { } flag)
            {
                throw new UsageException($"There is no flag '{flag}'. See 'jailed {CommandPath(parsed)}--help'.");
            }

            if (parsed.Errors is [var error, ..]) throw new UsageException($"{error.Message} See 'jailed {CommandPath(parsed)}--help'.");
            var invocation = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Errors,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(invocation, token);
        }
        catch (Exception e) when (e is UsageException or ArgumentException)
        {
            terminal.Tell($"jailed: {e.Message}");
            if (words.Contains("--json")) JsonReport.WriteFailure(terminal.Output, new("usage", e.Message));
            return ExitCode.Usage;
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
    }

    /// <summary>The parser would take it for a file's name.</summary>
    private static string? UnknownFlag(ParseResult parsed, string[] words) => words.Contains("--") ? null : parsed.CommandResult.Children
        .OfType<ArgumentResult>()
        .SelectMany(argument => argument.Tokens)
        .Select(token => token.Value)
        .FirstOrDefault(word => word is ['-', _, ..]);

    private static string CommandPath(ParseResult parsed) =>
        parsed.CommandResult.Command is RootCommand ? "" : parsed.CommandResult.Command.Name + " ";
}

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int Usage = 2;
    public const int Interrupted = 130;
}

/// <summary>The command was used wrongly, or a file that it names cannot be used.</summary>
internal sealed class UsageException(string message) : Exception(message);
