using System.CommandLine;
using System.Globalization;

namespace Jailed.Cli;

/// <summary>The flags that set a call's limits and permissions.</summary>
internal sealed class CallFlags
{
    private static readonly JailOptions Defaults = new();
    private readonly Option<string> _timeout = new("--timeout")
    {
        HelpName = "MS",
        Description = $"Wall time of the whole call. {Defaults.Timeout.TotalMilliseconds} by default.",
    };
    private readonly Option<string> _syncTimeout = new("--sync-timeout")
    {
        HelpName = "MS",
        Description = $"CPU time between two waits. {Defaults.SyncTimeout.TotalMilliseconds} by default.",
    };
    private readonly Option<string> _memory = new("--memory")
    {
        HelpName = "MB",
        Description = $"Memory that the call may hold, in MiB. {Defaults.MemoryLimit >> 20} by default.",
    };
    private readonly Option<string> _maxSteps =
        new("--max-steps") { HelpName = "N", Description = "Loop turns and function calls that the call may make." };
    private readonly Option<bool> _noCompile = new("--no-compile") { Description = "Interpret all code, however often it runs." };
    private readonly Option<string[]> _read =
        new("--allow-read") { HelpName = "FOLDER", Description = "A folder under which fs may read. Repeatable." };
    private readonly Option<string[]> _write =
        new("--allow-write") { HelpName = "FOLDER", Description = "A folder under which fs may write. Repeatable." };
    private readonly Option<string[]> _net =
        new("--allow-net") { HelpName = "HOST[:PORT]", Description = "Where fetch may go. Without a port, 80 and 443. Repeatable." };
    private readonly Option<bool> _privateAddresses =
        new("--allow-private-addresses") { Description = "Let a name in --allow-net resolve to a loopback or private address." };
    private readonly Option<string[]> _run =
        new("--allow-run") { HelpName = "PROGRAM", Description = "A program that child_process may start. Repeatable." };

    public CallFlags(Command command)
    {
        foreach (var option in new Option[] { _timeout, _syncTimeout, _memory, _maxSteps, _noCompile }) command.Add(option);
        foreach (var option in new Option[] { _read, _write, _net, _privateAddresses, _run }) command.Add(option);
    }

    public JailOptions Read(ParseResult parsed) => new()
    {
        Timeout = Count(parsed, _timeout, int.MaxValue) is { } timeout ? TimeSpan.FromMilliseconds(timeout) : Defaults.Timeout,
        SyncTimeout = Count(parsed, _syncTimeout, int.MaxValue) is { } syncTimeout
            ? TimeSpan.FromMilliseconds(syncTimeout)
            : Defaults.SyncTimeout,
        MemoryLimit = Count(parsed, _memory, 1 << 20) << 20 ?? Defaults.MemoryLimit,
        MaxSteps = Count(parsed, _maxSteps, long.MaxValue),
        CompileHotCode = !parsed.GetValue(_noCompile),
        Permissions = new()
        {
            ReadFolders = parsed.GetValue(_read) ?? [],
            WriteFolders = parsed.GetValue(_write) ?? [],
            Hosts = parsed.GetValue(_net) ?? [],
            AllowPrivateAddresses = parsed.GetValue(_privateAddresses),
            Programs = parsed.GetValue(_run) ?? [],
        },
    };

    public static long? Count(ParseResult parsed, Option<string> option, long most) => parsed.GetValue(option) switch
    {
        null => null,
        var text when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count >= 1 && count <= most =>
            count,
        var text => throw new UsageException($"{option.Name} takes a whole number from 1 to {most}, with no unit, and got '{text}'."),
    };
}
