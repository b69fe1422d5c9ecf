namespace Jailed;

/// <summary>The result cannot be copied out, or does not fit the type asked for.</summary>
public sealed class JailConversionException : JailException
{
    internal JailConversionException(string path, string message, Exception? innerException = null)
        : base(JailErrorKind.Conversion, message, innerException) => Path = path;

    /// <summary>Where the value is in the result, such as <c>result.items[2].price</c>.</summary>
    public string Path { get; }
}
