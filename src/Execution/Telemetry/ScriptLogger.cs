using Microsoft.Extensions.Logging;

namespace Jailed.Execution;

/// <summary>Sends a script's log lines to the host's logger, as the value of a fixed template.</summary>
internal static partial class ScriptLogger
{
    public static void Write(ILogger? logger, string fileName, JailLog line)
    {
        var level = line.Level switch
        {
            JailLogLevel.Debug => LogLevel.Debug,
            JailLogLevel.Warn => LogLevel.Warning,
            JailLogLevel.Error => LogLevel.Error,
            _ => LogLevel.Information,
        };
        if (logger is null || !logger.IsEnabled(level)) return;

        // A line break or an escape sequence would let a script forge entries in a plain-text log.
        var text = CodeFrame.Printable(line.Text.ReplaceLineEndings("\\n"));
        ScriptLog(logger, level, fileName, text);
    }

    [LoggerMessage(EventId = 1, Message = "{ScriptFile}: {ScriptText}")]
    private static partial void ScriptLog(ILogger logger, LogLevel level, string scriptFile, string scriptText);
}
