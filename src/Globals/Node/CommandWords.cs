using System.Text;

namespace Jailed.Globals;

/// <summary>
/// Splits the command of <c>execSync</c> into words as a POSIX shell would, for commands that need nothing more of a shell.
/// </summary>
internal static class CommandWords
{
    public const int MaxLength = 1 << 17;
    private const string ShellSyntax = "|&;<>()$`*?[{\n\r";

    /// <summary>The words, or null if the command has an open quote or anything that a shell would act on.</summary>
    public static List<string>? Split(string command)
    {
        var words = new List<string>();
        StringBuilder? word = null;
        var quote = '\0';
        for (var at = 0; at < command.Length; at++)
        {
            var c = command[at];
            if (quote == '\0' && c is ' ' or '\t')
            {
                if (word is not null) words.Add(word.ToString());
                word = null;
                continue;
            }

            if (word is null && c is '#' or '~') return null;
            word ??= new();
            if (quote != '\0' && c == quote) quote = '\0';
            else if (quote == '\0' && c is '"' or '\'') quote = c;
            else if (quote == '\'') word.Append(c);
            else if (c == '\\' && at + 1 < command.Length && CanEscape(command[at + 1], quote)) word.Append(command[++at]);
            else if (quote == '"' ? c is '$' or '`' : ShellSyntax.Contains(c)) return null;
            else word.Append(c);
        }

        if (word is not null) words.Add(word.ToString());
        return quote == '\0' ? words : null;
    }

    private static bool CanEscape(char next, char quote) => quote == '\0' || "\"\\$`".Contains(next);
}
