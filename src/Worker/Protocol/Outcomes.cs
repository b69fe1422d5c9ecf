namespace Jailed.Workers;

/// <summary>A call's failure and its profile, on their way from the worker.</summary>
internal static class Outcomes
{
    private const byte NoFailure = byte.MaxValue;
    private const byte Cancelled = byte.MaxValue - 1;

    /// <summary>The cause is the number under which the host keeps its own exception, or 0.</summary>
    public static MessageWriter Failure(this MessageWriter writer, Exception? failure)
    {
        if (failure is not JailException error) return writer.Byte(failure is null ? NoFailure : Cancelled);
        writer
            .Byte((byte)error.Kind)
            .Text(error.Message)
            .Int(error.Line ?? 0)
            .Int(error.Column ?? 0)
            .Int(HostFailure.IdIn(error.InnerException));
        return error switch
        {
            JailScriptException script => writer.Text(script.Name).Text(script.ScriptStack),
            JailLimitException limit => writer.Text(limit.Limit),
            JailConversionException conversion => writer.Text(conversion.Path),
            _ => writer,
        };
    }

    public static Exception? ReadFailure(this Message message, Func<int, Exception?> findCause)
    {
        var kind = message.ReadByte();
        if (kind is NoFailure or Cancelled) return kind == Cancelled ? new OperationCanceledException() : null;
        var (text, line, column, cause) = (message.ReadText(), message.ReadInt(), message.ReadInt(), findCause(message.ReadInt()));
        JailException error = (JailErrorKind)kind switch
        {
            JailErrorKind.Script => new JailScriptException(message.ReadText(), text, message.ReadText(), cause),
            JailErrorKind.Timeout or JailErrorKind.Memory or JailErrorKind.Steps or JailErrorKind.Depth or JailErrorKind.Output =>
                new JailLimitException((JailErrorKind)kind, message.ReadText(), text),
            JailErrorKind.Conversion => new JailConversionException(message.ReadText(), text, cause),
            JailErrorKind.Permission => new JailPermissionException(text, cause),
            JailErrorKind.Dependency => new JailDependencyException(text, cause),
            JailErrorKind.Worker or JailErrorKind.Compile => new JailWorkerException(text, cause),
            _ => throw new InvalidDataException("an error is of no known kind"),
        };
        if (line > 0 && column > 0) (error.Line, error.Column) = (line, column);
        return error;
    }

    public static MessageWriter Profile(this MessageWriter writer, JailProfile? profile)
    {
        if (profile is null) return writer.Bool(false);
        writer.Bool(true).Long(profile.WallTime.Ticks).Long(profile.CpuTime.Ticks).Long(profile.AllocatedBytes).Long(profile.Steps);
        return writer.Long(profile.SetupTime.Ticks).Long(profile.WaitTime.Ticks).Long(profile.ResultTime.Ticks);
    }

    public static JailProfile? ReadProfile(this Message message)
    {
        if (!message.ReadBool()) return null;
        long Next() => Math.Clamp(message.ReadLong(), 0, long.MaxValue / 2);
        return new()
        {
            WallTime = new(Next()),
            CpuTime = new(Next()),
            AllocatedBytes = Next(),
            Steps = Next(),
            SetupTime = new(Next()),
            WaitTime = new(Next()),
            ResultTime = new(Next()),
        };
    }
}

/// <summary>Stands in the worker for an exception that stays in the host.</summary>
internal sealed class HostFailure(int id) : Exception
{
    private readonly int _id = id;

    public static int IdIn(Exception? error) => error is null ? 0 : error is HostFailure failure ? failure._id : IdIn(error.InnerException);
}
