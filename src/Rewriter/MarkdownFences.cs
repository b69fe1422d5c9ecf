using System.Text.RegularExpressions;

namespace Jailed.Rewriter;

/// <summary>Finds the fence that comes along when code is copied from a chat or a document.</summary>
internal static partial class MarkdownFences
{
    private const string Message = "This is a Markdown code fence. Keep only the code between the two fences, and remove them.";

    /// <param name="text">The source.</param>
    /// <param name="comments">Its comments as far as they are known, which may hold Markdown.</param>
    public static Mistake? Find(string text, List<(int Start, int End)> comments)
    {
        if (!text.Contains("```", StringComparison.Ordinal) && !text.Contains("~~~", StringComparison.Ordinal)) return null;
        var next = 0;
        for (var match = Fence().Match(text); match.Success; match = match.NextMatch())
        {
            var fence = match.Groups["fence"];
            while (next < comments.Count && comments[next].End <= fence.Index) next++;
            if (next == comments.Count || comments[next].Start > fence.Index) return new(Message, fence.Index, fence.Index + fence.Length);
        }

        return null;
    }

    /// <summary>Tildes count only at the very start and alone on their line, since <c>~~~n</c> is code.</summary>
    [GeneratedRegex(@"(?:\A|[\r\n])[ \t\uFEFF]*(?<fence>```+\w*)|\A(?>[\s\uFEFF]*)(?>(?<fence>~~~+\w*))[ \t]*[\r\n](?=[\s\S]*\n~~~)")]
    private static partial Regex Fence();
}
