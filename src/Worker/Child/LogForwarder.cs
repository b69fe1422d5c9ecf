using Microsoft.Extensions.Logging;

namespace Jailed.Workers;

/// <summary>
/// Sends each line to the host as it is written, so that none is lost with the worker. A logger is only given escaped
/// text, so this takes the question whether it is enabled as the signal, and sends the line from the call's own log.
/// </summary>
internal sealed class LogForwarder(Func<HostLink> link) : ILogger
{
    public bool IsEnabled(LogLevel logLevel)
    {
        link().SendNewLogs();
        return false;
    }

    public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) => link().SendNewLogs();
}
