using System.CommandLine;

namespace Jailed.Cli;

internal sealed class CheckCommand : Command
{
    private const string ModuleUnavailable = "JF4002";
    private readonly Argument<string[]> _files =
        new("FILE") { Arity = ArgumentArity.OneOrMore, Description = "JavaScript or TypeScript files, or - for standard input." };
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON object with the diagnostics of each file." };
    private readonly CompileFlags _compileFlags;
    private readonly Terminal _terminal;

    public CheckCommand(Terminal terminal) : base("check", "Report every reason why a function would be refused, without calling it.")
    {
        Add(_files);
        (_terminal, _compileFlags) = (terminal, new(this, terminal));
        Add(_json);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken token)
    {
        var input = new InputReader(_terminal);
        var globalNames = _compileFlags.Globals(parsed, input).Keys;
        var checks = new List<(SourceFile File, IReadOnlyList<JailDiagnostic> Diagnostics)>();
        foreach (var file in parsed.GetRequiredValue(_files).Select(input.Read))
        {
            checks.Add((file, await CheckAsync(file, globalNames, parsed, token)));
        }

        var problems = checks.Sum(check => check.Diagnostics.Count);
        if (parsed.GetValue(_json))
        {
            JsonReport.WriteChecks(_terminal.Output, checks);
        }
        else
        {
            var frames =
                checks.SelectMany(check => check.Diagnostics.Select(diagnostic => diagnostic.Render(check.File.Text, check.File.Name)));
            foreach (var frame in frames) _terminal.Output.WriteLine(Terminal.Harmless(frame) + "\n");
            _terminal.Output.WriteLine($"{Counted(problems, "problem")} in {Counted(checks.Count, "file")}.");
        }

        return problems == 0 ? ExitCode.Success : ExitCode.Failure;
    }

    private async Task<IReadOnlyList<JailDiagnostic>> CheckAsync(
        SourceFile file, IEnumerable<string> globalNames, ParseResult parsed, CancellationToken token)
    {
        try
        {
            return JailedFunction.Check(file.Text, globalNames, await _compileFlags.CompleteAsync(new(), parsed, file, globalNames, token));
        }
        catch (JailCompileException e)
        {
            return e.Diagnostics;
        }
        catch (JailDependencyException e)
        {
            return [new(ModuleUnavailable, e.Message, new(0, 1, e.Line ?? 1, e.Column ?? 1))];
        }
    }

    private static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
