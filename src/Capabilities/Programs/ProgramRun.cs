using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Jailed.Capabilities;

/// <summary>Runs one program to its end, with no shell, and ends it early for the script's limits or the call's.</summary>
internal static class ProgramRun
{
    private static readonly TimeSpan TimeToObeySignal = TimeSpan.FromSeconds(1);

    public static async Task<CapabilityReply> RunAsync(ProgramRequest request, Intake intake, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        try
        {
            using IRunningProgram program = SpawnedProgram.IsSupported ? new SpawnedProgram(request) : new FrameworkProgram(request);
            return await SuperviseAsync(program, request, intake, token).ConfigureAwait(false);
        }
        catch (Exception e) when (e is IOException or Win32Exception)
        {
            var error = e is Win32Exception native ? SystemError.FromNumber(native.NativeErrorCode) : SystemError.From(e);
            return CapabilityReply.Failed(error.Code, $"{error.Code}: {error.Message}, while running the program");
        }
    }

    public static async Task<CapabilityReply> SuperviseAsync(
        IRunningProgram program, ProgramRequest request, Intake intake, CancellationToken token)
    {
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(token);
        using var killer = abandon.Token.Register(program.Kill);
        var pipes = new ProgramPipes(request.MaxBuffer, intake);
        var finished = FinishAsync(program, pipes.ExchangeAsync(program, request.Input, abandon.Token));
        var timeout = Task.Delay(request.Timeout > 0 ? request.Timeout : Timeout.Infinite, abandon.Token);
        var first = await Task.WhenAny(finished, pipes.Overflow, timeout).ConfigureAwait(false);
        try
        {
            if (first != finished && first.IsCompletedSuccessfully)
            {
                program.Signal(request.KillSignal);
                await Task.WhenAny(finished, Task.Delay(TimeToObeySignal, abandon.Token)).ConfigureAwait(false);
            }
        }
        finally
        {
            await abandon.CancelAsync().ConfigureAwait(false);
        }

        var exit = await finished.ConfigureAwait(false);
        token.ThrowIfCancellationRequested();
        if (pipes.Overflow.IsFaulted) await pipes.Overflow.ConfigureAwait(false);
        return Reply(exit, first == timeout ? "ETIMEDOUT" : pipes.Overflow.IsCompleted ? "ENOBUFS" : "", pipes);
    }

    public static void KillTree(Process process)
    {
        try
        {
            if (!process.HasExited) process.Kill(entireProcessTree: true);
        }
        catch (Exception e) when (e is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It ended meanwhile, or a descendant belongs to another user.
        }
    }

    /// <summary>Pipes close as a program ends, so waiting for them first leaves little to poll for.</summary>
    private static async Task<ProgramExit> FinishAsync(IRunningProgram program, Task exchange)
    {
        await exchange.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var exit = await program.WaitForExitAsync().ConfigureAwait(false);
        await exchange.ConfigureAwait(false);
        return exit;
    }

    private static CapabilityReply Reply(ProgramExit exit, string failure, ProgramPipes pipes)
    {
        var status = exit.Status?.ToString(CultureInfo.InvariantCulture) ?? "";
        var signal = exit.Signal is { } number ? Signals.NameOf(number) : "";
        var outputLength = pipes.Output.Length.ToString(CultureInfo.InvariantCulture);
        return new(Outcome.Done, [status, signal, failure, outputLength], [.. pipes.Output, .. pipes.Errors]);
    }
}
