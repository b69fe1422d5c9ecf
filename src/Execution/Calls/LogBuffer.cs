namespace Jailed.Execution;

/// <summary>A call's log lines, up to <see cref="Settings.MaxLogLength"/>.</summary>
internal sealed class LogBuffer(Call call)
{
    /// <summary>What a line costs beyond its text, so that empty lines run out too.</summary>
    private const int LineCost = 8;

    public List<JailLog> Lines { get; } = [];

    /// <summary>Negative once the log has been cut.</summary>
    public int Room { get; private set; } = call.Settings.MaxLogLength;

    public void Add(JailLogLevel level, string text)
    {
        if (Room < 0) return;
        if (Room > 0 && text.Length <= Room)
        {
            Room = Math.Max(0, Room - text.Length - LineCost);
            Write(new(level, text));
            return;
        }

        if (Room > 0) Write(new(level, string.Concat(text.AsSpan(0, char.IsHighSurrogate(text[Room - 1]) ? Room - 1 : Room), "…")));
        Room = -1;
        Write(new(JailLogLevel.Warn, $"The log is truncated here: it passed its MaxLogLength of {call.Settings.MaxLogLength} characters."));
    }

    private void Write(JailLog line)
    {
        Lines.Add(line);
        var logger = call.Function.Services.Logger;
        if (logger is null && call.RemoteHost is null) return;
        var ticket = call.EnterHost();
        try
        {
            call.RemoteHost?.Log(line);
            ScriptLogger.Write(logger, call.Settings.FileName, line);
        }
        finally
        {
            call.LeaveHost(ticket);
        }
    }
}
