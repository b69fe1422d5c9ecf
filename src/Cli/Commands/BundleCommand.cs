using System.CommandLine;

namespace Jailed.Cli;

internal sealed class BundleCommand : Command
{
    private readonly Argument<string> _file = CompileFlags.FileArgument();
    private readonly Option<string> _output =
        new("--output", "-o") { HelpName = "FILE", Description = "Where to write. For rule.js it is rule.bundle.json by default." };
    private readonly CompileFlags _compileFlags;
    private readonly Terminal _terminal;

    public BundleCommand(Terminal terminal)
        : base("bundle", "Write a function's npm packages, and its text without types, to one file that needs no Node to be used.")
    {
        Add(_file);
        Add(_output);
        (_terminal, _compileFlags) = (terminal, new(this, terminal, takesBundle: false));
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken token)
    {
        var source = parsed.GetRequiredValue(_file);
        var target = parsed.GetValue(_output)
            ?? (source == "-"
            ? throw new UsageException("A function from standard input needs --output.")
            : Path.ChangeExtension(source, ".bundle.json"));
        var input = new InputReader(_terminal);
        var file = input.Read(source);
        if (target == "" || Path.GetFullPath(target) == Path.GetFullPath(source))
        {
            throw new UsageException("--output must name a file other than the function's.");
        }

        var globalNames = _compileFlags.Globals(parsed, input).Keys;
        try
        {
            // Compiling finds code that cannot run here now, and not in production.
            var options = await _compileFlags.CompleteAsync(new(), parsed, file, globalNames, token);
            _ = JailedFunction.Compile(file.Text, globalNames, options);
            Save(options.Bundle!, target);
            return ExitCode.Success;
        }
        catch (JailException e)
        {
            _terminal.Tell(e, file);
            return ExitCode.Failure;
        }
    }

    private void Save(JailBundle bundle, string target)
    {
        var packages = InputReader.OnFile(target, () =>
        {
            bundle.Save(target);
            return bundle.Packages.Select(package => $"{package.Name}@{package.Version}").DefaultIfEmpty("no packages");
        });
        var erased = bundle.ErasedSource is null ? "" : ", and the source without its types";
        _terminal.Output.WriteLine(Terminal.Harmless($"Wrote {target} with {string.Join(", ", packages)}{erased}."));
    }
}
