namespace Jailed.Cli;

/// <summary>What a person sees of a call besides its result.</summary>
internal static class TextReport
{
    /// <summary>Every line carries its level, so that a script cannot pass a line off as the command's own.</summary>
    public static void TellLogs(this Terminal terminal, IReadOnlyList<JailLog> logs)
    {
        foreach (var log in logs)
        {
            var label = $"[{log.Level.ToString().ToLowerInvariant()}] ";
            terminal.Tell(label + log.Text.Replace("\n", "\n" + label, StringComparison.Ordinal));
        }
    }

    public static void TellProfile(this Terminal terminal, TimeSpan compileTime, JailProfile profile)
    {
        var running = profile.WallTime - profile.SetupTime - profile.WaitTime - profile.ResultTime;
        (string, TimeSpan)[] times =
        [
            ("compile", compileTime), ("call", profile.WallTime), ("  setup", profile.SetupTime), ("  run", running),
            ("  wait", profile.WaitTime), ("  result", profile.ResultTime), ("cpu", profile.CpuTime),
        ];
        foreach (var (name, time) in times)
        {
            terminal.Tell(FormattableString.Invariant($"{name,-10}{Math.Max(0, time.TotalMilliseconds),12:F2} ms"));
        }

        terminal.Tell(
            FormattableString.Invariant($"{"allocated",-10}{profile.AllocatedBytes,12:N0} bytes\n{"steps",-10}{profile.Steps,12:N0}"));
    }
}
