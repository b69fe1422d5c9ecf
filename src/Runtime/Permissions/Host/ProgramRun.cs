using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Jailed.Permissions;

/// <summary>Runs one program to its end, with no shell and none of the host's secrets in its environment.</summary>
internal static class ProgramRun
{
    private static readonly string[] InheritedVariables = ["PATH", "SystemRoot"];

    public static async Task<CapabilityReply> RunAsync(string path, string[] arguments, byte[] input, int timeout, Intake intake, CancellationToken token)
    {
        if (arguments.Any(argument => argument.Contains('\0'))) return CapabilityReply.Failed("ERR_INVALID_ARG_VALUE", "An argument must not hold a null character.");
        token.ThrowIfCancellationRequested();
        using var process = Start(path, arguments);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(token);
        using var killer = end.Token.Register(() => KillTree(process));
        if (timeout > 0) end.CancelAfter(timeout);
        try
        {
            // Once they are used as streams, disposing the process no longer closes them.
            using StreamReader outputPipe = process.StandardOutput, errorPipe = process.StandardError;
            Task<byte[]> output = ReadAsync(outputPipe), errors = ReadAsync(errorPipe);
            await Task.WhenAll(output, errors, FeedAsync(process.StandardInput.BaseStream, input, end.Token), process.WaitForExitAsync(end.Token)).ConfigureAwait(false);
            end.Token.ThrowIfCancellationRequested();
            string[] values = [process.ExitCode.ToString(CultureInfo.InvariantCulture), output.Result.Length.ToString(CultureInfo.InvariantCulture)];
            return new(Outcome.Done, values, [.. output.Result, .. errors.Result]);
        }
        catch (OperationCanceledException) when (!token.IsCancellationRequested)
        {
            return CapabilityReply.Failed("ETIMEDOUT", $"ETIMEDOUT: the program ran longer than {timeout} ms");
        }
        finally
        {
            KillTree(process);
        }

        async Task<byte[]> ReadAsync(StreamReader pipe)
        {
            try
            {
                return await intake.ReadAsync(pipe.BaseStream, end.Token).ConfigureAwait(false);
            }
            catch (EarlyReplyException)
            {
                await end.CancelAsync().ConfigureAwait(false);
                throw;
            }
        }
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

    private static Process Start(string path, string[] arguments)
    {
        var start = new ProcessStartInfo(path, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true, CreateNoWindow = true };
        start.Environment.Clear();
        foreach (var name in InheritedVariables)
        {
            if (Environment.GetEnvironmentVariable(name) is { } value) start.Environment[name] = value;
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            var code = e.NativeErrorCode switch { 2 => "ENOENT", 7 => "E2BIG", 13 => "EACCES", _ => "EIO" };
            throw EarlyReplyException.Failed(code, $"{code}: the program could not be started");
        }
    }

    private static async Task FeedAsync(Stream pipe, byte[] input, CancellationToken token)
    {
        try
        {
            await using (pipe.ConfigureAwait(false)) await pipe.WriteAsync(input, token).ConfigureAwait(false);
        }
        catch (IOException)
        {
            // A program need not read its input.
        }
    }
}
