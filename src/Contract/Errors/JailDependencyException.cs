namespace Jailed;

/// <summary>A module is not allowed, was not found or could not be installed.</summary>
public sealed class JailDependencyException : JailException
{
    internal JailDependencyException(string message, Exception? innerException = null)
        : base(JailErrorKind.Dependency, message, innerException)
    {
    }
}
