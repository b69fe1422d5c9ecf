namespace Jailed;

/// <summary>Thrown by host code to address the script. The message of any other exception is kept from it.</summary>
/// <param name="message">Becomes the message of the script's <c>Error</c>.</param>
/// <param name="innerException">The cause, which only the host sees.</param>
public class ScriptVisibleException(string message, Exception? innerException = null) : Exception(message, innerException);
