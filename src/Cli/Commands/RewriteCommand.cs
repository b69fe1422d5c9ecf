using System.CommandLine;

namespace Jailed.Cli;

internal sealed class RewriteCommand : Command
{
    private readonly Argument<string> _file = CompileFlags.FileArgument();
    private readonly CompileFlags _compileFlags;
    private readonly Terminal _terminal;

    public RewriteCommand(Terminal terminal) : base("rewrite", "Print a function as the engine gets it, with its checkpoints.")
    {
        Add(_file);
        (_terminal, _compileFlags) = (terminal, new(this, terminal));
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken token)
    {
        var input = new InputReader(_terminal);
        var file = input.Read(parsed.GetRequiredValue(_file));
        var globalNames = _compileFlags.Globals(parsed, input).Keys;
        try
        {
            var function =
                JailedFunction.Compile(file.Text, globalNames, await _compileFlags.CompleteAsync(new(), parsed, file, globalNames, token));
            _terminal.Output.WriteLine(Terminal.Harmless(function.RewrittenSource));
            return ExitCode.Success;
        }
        catch (JailException e)
        {
            _terminal.Tell(e, file);
            return ExitCode.Failure;
        }
    }
}
