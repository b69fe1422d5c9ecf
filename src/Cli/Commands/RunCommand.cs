using System.CommandLine;
using System.Diagnostics;
using Jailed.Execution;

namespace Jailed.Cli;

internal sealed class RunCommand : Command
{
    private readonly Argument<string> _file = CompileFlags.FileArgument();
    private readonly Option<string> _arguments =
        new("--args") { HelpName = "JSON", Description = "An array of the function's arguments, or @path to a file with one." };
    private readonly Option<bool> _isolated = new("--isolated") { Description = "Run the function in a confined worker process." };
    private readonly Option<bool> _json =
        new("--json") { Description = "Print one JSON object with the value or error, the logs and the profile." };
    private readonly Option<bool> _profile = new("--profile") { Description = "Show where the time went." };
    private readonly CompileFlags _compileFlags;
    private readonly CallFlags _callFlags;
    private readonly LocaleFlags _localeFlags;
    private readonly Terminal _terminal;

    public RunCommand(Terminal terminal) : base("run", "Call a function, and print its result as JSON.")
    {
        Add(_file);
        Add(_arguments);
        (_terminal, _compileFlags, _callFlags) = (terminal, new(this, terminal), new(this));
        _localeFlags = new(this);
        Add(_isolated);
        Add(_json);
        Add(_profile);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken token)
    {
        var options = _localeFlags.Complete(_callFlags.Read(parsed), parsed);
        JailWorkerPool? workers;
        try
        {
            // First, so that the worker starts while the function is read and compiled.
            workers = parsed.GetValue(_isolated) ? new(new() { Size = 1, IsForOneCall = true }) : null;
        }
        catch (JailWorkerException e)
        {
            throw new UsageException($"--isolated cannot be used here. {e.Message}");
        }

        await using (workers) return await RunAsync(parsed, options with { Workers = workers }, token);
    }

    private async Task<int> RunAsync(ParseResult parsed, JailOptions options, CancellationToken token)
    {
        var asJson = parsed.GetValue(_json);
        var input = new InputReader(_terminal);
        var file = input.Read(parsed.GetRequiredValue(_file));
        var arguments = input.ReadArguments(parsed.GetValue(_arguments));
        var globals = _compileFlags.Globals(parsed, input);
        if (arguments.Length > 0 && _compileFlags.Form(parsed) != JailSourceForm.Function)
        {
            throw new UsageException("A body or an expression takes no --args. Pass its inputs with --globals.");
        }

        var start = Stopwatch.GetTimestamp();
        JailedFunction function;
        try
        {
            function = JailedFunction.Compile(
                file.Text, globals.Keys, await _compileFlags.CompleteAsync(options, parsed, file, globals.Keys, token));
        }
        catch (JailException e)
        {
            return Fail(Failure.Of(e), file, null, asJson);
        }

        var compileTime = Stopwatch.GetElapsedTime(start);
        var result = await function.RunAsync(arguments, globals, token);
        if (LocaleNotice.Given is { } notice) _terminal.Tell($"jailed: {notice}");
        if (!asJson) _terminal.TellLogs(result.Logs);
        var exitCode = result.Ok ? Succeed(result, file, asJson) : Fail(Failure.Of(result.Error), file, result, asJson);
        await _terminal.Output.FlushAsync(token);
        if (parsed.GetValue(_profile)) _terminal.TellProfile(compileTime, result.Profile);
        return exitCode;
    }

    private int Succeed(JailResult result, SourceFile file, bool asJson)
    {
        try
        {
            if (asJson) JsonReport.WriteSuccess(_terminal.Output, result);
            else _terminal.Output.WriteLine(JsonText.Of(result.Value, indented: true));
            return ExitCode.Success;
        }
        catch (NotJsonException e)
        {
            return Fail(e.Failure, file, result, asJson);
        }
    }

    private int Fail(Failure failure, SourceFile file, JailResult? result, bool asJson)
    {
        if (asJson) JsonReport.WriteFailure(_terminal.Output, failure, result);
        else if (failure.Error is { } error) _terminal.Tell(error, file);
        else _terminal.Tell($"{file.Name}: {failure.Kind} error: {failure.Message}");
        return ExitCode.Failure;
    }
}
