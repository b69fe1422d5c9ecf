using System.Text;

namespace Jailed;

/// <summary>
/// One TypeScript source as JavaScript. Both are taken with line feeds, so that the source is still known after a checkout or
/// an editor has changed its line endings.
/// </summary>
internal sealed record TypeErasure(string SourceIntegrity, string JavaScript)
{
    public static bool IsTypeScript(string? fileName) => Path.GetExtension(fileName)?.ToUpperInvariant() is ".TS" or ".MTS" or ".CTS";

    public static TypeErasure Of(string typeScript, string erased) => new(Integrity.Of(WithLineFeeds(typeScript)), WithLineFeeds(erased));

    /// <summary>The JavaScript with the source's own line endings, so that offsets hold too. Null for another source.</summary>
    public string? ApplyTo(string source)
    {
        var plain = WithLineFeeds(source);
        if (plain.Length != JavaScript.Length || Integrity.Of(plain) != SourceIntegrity) return null;
        if (plain.Length == source.Length) return JavaScript;

        var restored = new StringBuilder(source.Length);
        for (int at = 0, next = 0; at < source.Length; at++)
        {
            restored.Append(source.AsSpan(at).StartsWith("\r\n") ? '\r' : JavaScript[next++]);
        }

        return restored.ToString();
    }

    private static string WithLineFeeds(string text) => text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
}
