using System.Diagnostics;
using Jailed.Locales;
using Microsoft.Extensions.Logging;

namespace Jailed.Execution;

/// <summary>Tells the host, once in a process, that a script used a locale where there is no ICU.</summary>
internal static partial class LocaleNotice
{
    private const string Start = "Locales are approximate in this process, because ";
    private const string End = ". Scripts' Intl and toLocaleString can give other text than Node does, above all outside English.";

    private static bool _wasLogged;
    private static string? _traced;

    /// <summary>What went to the trace listeners, if anything has.</summary>
    public static string? Given => _traced;

    /// <summary>With no logger it goes to the trace listeners, and the first logger that comes later is still told.</summary>
    public static void Give(ILogger? logger)
    {
        // A worker has its host's ICU, unless something kept it from loading that.
        var cause = Icu.Problem ?? "a worker could not load ICU";
        if (logger is not null && logger.IsEnabled(LogLevel.Warning))
        {
            if (!Interlocked.Exchange(ref _wasLogged, true)) Log(logger, cause);
        }
        else if (!_wasLogged && Interlocked.Exchange(ref _traced, Start + cause + End) is null)
        {
            Trace.TraceWarning(_traced);
        }
    }

    [LoggerMessage(EventId = 2, Level = LogLevel.Warning, Message = Start + "{Cause}" + End)]
    private static partial void Log(ILogger logger, string cause);
}
