using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Jailed.Hosting.Tests;

/// <summary>Keeps what scripts log.</summary>
internal sealed class RecordedLogs : ILoggerProvider, ILogger
{
    private readonly Channel<(LogLevel, string)> _lines = Channel.CreateUnbounded<(LogLevel, string)>();

    public Task<(LogLevel Level, string Text)> NextAsync() => _lines.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));

    public ILogger CreateLogger(string categoryName) => categoryName == "JailedFunction.Script" ? this : NullLogger.Instance;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
        _lines.Writer.TryWrite((logLevel, formatter(state, exception)));

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable BeginScope<TState>(TState state) => null;

    public void Dispose() => _lines.Writer.TryComplete();
}
