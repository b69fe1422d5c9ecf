namespace Jailed;

/// <summary>A worker process could not start, died, or had no room for the call.</summary>
public sealed class JailWorkerException : JailException
{
    internal JailWorkerException(string message, Exception? innerException = null) : base(JailErrorKind.Worker, message, innerException)
    {
    }
}
