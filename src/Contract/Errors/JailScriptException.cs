namespace Jailed;

/// <summary>
/// The script threw. <see cref="Exception.Message"/> is the error's own message. If a host method caused the
/// error, <see cref="Exception.InnerException"/> is what that method threw.
/// </summary>
public sealed class JailScriptException : JailException
{
    internal JailScriptException(string name, string message, string scriptStack, Exception? hostException = null)
        : base(JailErrorKind.Script, message, hostException) => (Name, ScriptStack) = (name, scriptStack);

    /// <summary>The error's name, such as <c>TypeError</c>. It is <c>Error</c> for a thrown value that has none.</summary>
    public string Name { get; }

    /// <summary>The script's calls, innermost first and one a line, with positions in the author's text.</summary>
    public string ScriptStack { get; }

    private protected override string Title => CodeFrame.Printable(Name);
}
