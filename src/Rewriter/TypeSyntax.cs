using System.Text.RegularExpressions;

namespace Jailed.Rewriter;

/// <summary>Tells from the text around an error whether TypeScript caused it. It only chooses the error's wording.</summary>
internal static partial class TypeSyntax
{
    public const string Advice =
        "This looks like TypeScript, and the source must be JavaScript. Remove the types, or ask the host to accept TypeScript.";

    /// <summary>The pattern sees no more than this on each side, so its time has a bound.</summary>
    private const int Reach = 100;

    public static bool IsAt(string text, int offset) => Matches(Pattern(), text, offset);

    /// <summary>True at a name such as that in <c>list&lt;string&gt;(a)</c>, which JavaScript reads as two comparisons.</summary>
    public static bool IsArgumentAt(string text, int offset) => Matches(Argument(), text, offset);

    private static bool Matches(Regex pattern, string text, int offset)
    {
        var (from, to) = (Math.Max(0, offset - Reach), Math.Min(text.Length, offset + Reach));
        return pattern.IsMatch(text[from..to], offset - from);
    }

    [GeneratedRegex(@"\G(?<=[\w$]<[\w$, <|]*)[\w$, <|]+>+\(")]
    private static partial Regex Argument();

    [GeneratedRegex(
        """
        \G(?:
            # An annotation. After a comma and outside parentheses, it is more likely a key of an object.
            :\s*(?:number|string|boolean|bigint|any|unknown|void|never|object)\b
          | (?:(?<!,\s*[\w$'"]+\s*)|(?<=\([^(){}]*)) :\s*[A-Za-z_{(\['"]
          | (?<=[\w$]\s*) [?!]\s*:
          | (?<=[\w$]) \?[,)]
          | (?<=\(\s*) this\s*:

            # A word of TypeScript's, or what follows one.
          | (?:as|satisfies|interface|enum|implements|private|protected|public|type|declare|abstract|namespace)\s+[\w${\['"]
          | (?<=\b(?:interface|type|declare|abstract|namespace|private|protected|public|readonly|override)[ \t]+) [\w${\#]

            # A non-null assertion, type parameters, and type arguments.
          | (?<=[\w$)\]]) !(?!=)
          | <\s*(?:[A-Z]\w*|any|unknown|string|number|const\s+\w+)\s*(?:[>,=\[]|extends\b)
          | (?<=[\w$]<[^()=;\n]*) [>\[\]][^()=;\n]*\(
          | (?<=[\w$]<[^()=;\n]*>\() \)
        )
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
