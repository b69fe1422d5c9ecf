namespace Jailed.Workers;

/// <summary>A call's log lines as they arrive, held to the limit that the worker should have kept itself.</summary>
internal sealed class LogReceiver(int maxLength)
{
    /// <summary>The last line that fitted, and the notice that the log was cut.</summary>
    private const int Slack = 256;
    private const int LineCost = 8;

    private long _room = (long)maxLength + Slack;

    public List<JailLog> Lines { get; } = [];

    public JailLog Add(Message message)
    {
        var line = Logged.Read(message).Line;
        Message.Require(
            Enum.IsDefined(line.Level) && (_room -= line.Text.Length + LineCost) >= 0, "a log line has no level, or passes MaxLogLength");
        Lines.Add(line);
        return line;
    }
}
