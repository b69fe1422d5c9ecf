using System.Diagnostics;
using System.Text.Json;
using Jailed.Runaway;

namespace Jailed.Tests.Support;

/// <summary>A child process with a capped heap. A script that hangs or ends it fails one test, and the next gets a new process.</summary>
public sealed class RunawayProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private readonly ProcessStartInfo _start = new("dotnet", [typeof(Attempt).Assembly.Location])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
    };

    private Process _process;

    public IDictionary<string, string> Variables => _start.Environment;

    /// <summary>The endings of both forms of the function.</summary>
    public async Task<Ending[]> RunBothAsync(Attempt attempt) =>
        [await RunAsync(attempt with { Entrance = Entrance.RunAsync }), await RunAsync(attempt with { Entrance = Entrance.InvokeAsync })];

    public async Task<Ending> RunAsync(Attempt attempt)
    {
        _process ??= Process.Start(_start);
        await _process.StandardInput.WriteLineAsync(JsonSerializer.Serialize(attempt));
        var reply = _process.StandardOutput.ReadLineAsync();
        var hasAnswered = await Task.WhenAny(reply, Task.Delay(Patience)) == reply;
        if (hasAnswered && await reply is { } line) return JsonSerializer.Deserialize<Ending>(line);
        Dispose();
        return new(hasAnswered ? "crash" : "hang", "");
    }

    public void Dispose()
    {
        _process?.Kill();
        _process?.Dispose();
        _process = null;
    }
}
