using System.Globalization;

namespace Jailed.Cli;

/// <summary>The standard streams. Results go to <paramref name="Output"/>, and all else to <paramref name="Errors"/>.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Output, TextWriter Errors) : IProgress<string>
{
    /// <summary>Shows text that may come from a script.</summary>
    public void Tell(string text) => Errors.WriteLine(Harmless(text));

    public void Tell(JailException error, SourceFile file)
    {
        Tell(error.Render(file.Text, file.Name));
        if (error is JailScriptException { ScriptStack: { Length: > 0 } stack }) Tell(stack.TrimEnd());
        if (error is JailDependencyException { InnerException: { } cause and not JailException }) Tell(cause.Message);
    }

    void IProgress<string>.Report(string value) => Tell(value + "…");

    /// <summary>Spells out each character that could drive a terminal or reorder a line. Line feeds and tabs stay.</summary>
    public static string Harmless(string text) =>
        text.Any(IsHarmful) ? string.Concat(text.Select(c => IsHarmful(c) ? Escaped(c) : c.ToString())) : text;

    public static bool IsHarmful(char c) =>
        (char.IsControl(c) && c is not ('\n' or '\t')) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    public static string Escaped(char c) => "\\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture);
}
