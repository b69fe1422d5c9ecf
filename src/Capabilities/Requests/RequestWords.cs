using System.Globalization;

namespace Jailed.Capabilities;

/// <summary>Reads the arguments of a request, which may be anything if a worker was taken over.</summary>
internal static class RequestWords
{
    public static EarlyReplyException Malformed() => EarlyReplyException.Denied("The request for a permission is malformed.");

    public static int Number(string word, int max = int.MaxValue) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= max ? number : throw Malformed();

    /// <summary>Never the set-user-ID, set-group-ID or sticky bit.</summary>
    public static int Mode(string word) => Number(word, FileModes.Everything);
}
