namespace Jailed;

/// <summary>The script asked for something that the host did not grant. The message names the option that allows it.</summary>
public sealed class JailPermissionException : JailException
{
    internal JailPermissionException(string message, Exception? innerException = null)
        : base(JailErrorKind.Permission, message, innerException)
    {
    }
}
