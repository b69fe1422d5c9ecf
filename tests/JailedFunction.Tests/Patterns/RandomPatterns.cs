namespace Jailed.Tests.Patterns;

/// <summary>Patterns and subjects over so few characters that they often match. Not every pattern is valid.</summary>
internal sealed class RandomPatterns(int seed)
{
    private static readonly string[] Common = ["a", "a", "a", "b", "b", "c", "ab", "[ab]", "[^a]", ".", @"\w", " "];
    private static readonly string[] Rare = """
        A k S 1 - _ é \d \D \s \S \W \n \r \u2028 \x41 \u212a \0 \. \- \_ \cJ \8 \01 \k { } ] a{,2} [^] [] [a-c] [^\n] [A-b] [^\W1] [\w-a]
        [a-\d] [-a] [a-] [\b] [\s\S] [^\x00-\x7f] [\u0080-\uffff] [à-ÿ] [+--] [\]a] \ud83d 😀 [😀] \p{L} \u{61} (?i:a)
        """.Split((char[])null, StringSplitOptions.RemoveEmptyEntries);
    private static readonly string[] Assertions = ["^", "$", @"\b", @"\B", @"\1", @"\1", @"\2"];
    private static readonly string[] Openings = ["(", "(", "(", "(?:", "(?:", "(?:", "(?<n>", "(?=", "(?!", "(?<=", "(?<!"];
    private static readonly string[] Counts = ["*", "*", "+", "+", "?", "?", "{2}", "{1}", "{0,2}", "{1,2}", "{2,4}", "{2,}"];
    private static readonly string[] Flags = ["", "", "", "", "i", "m", "s", "y", "u", "im", "my", "su", "iu", "v"];
    private static readonly string[] Alphabets = ["a", "ab", "aab", "aabc ", "ab \n", "aAbBkKsS1_- \n\r\u2028éÉ\u212a\u017f\u0130\u0085\ufeff\0\b{}]"];
    private readonly Random _random = new(seed);

    public string NextFlags() => Pick(Flags);

    public string NextPattern() => Choice(_random.Next(4));

    public string NextSubject()
    {
        var alphabet = Pick(Alphabets);
        return Several(0, 10, () => _random.Next(200) == 0 ? "😀" : alphabet[_random.Next(alphabet.Length)].ToString());
    }

    private string Choice(int depth) => Sequence(depth) + (_random.Next(3) == 0 ? Several(1, 2, () => "|" + Sequence(depth)) : "");

    private string Sequence(int depth) => _random.Next(30) == 0 ? "" : Several(1, 3, () => Term(depth));

    private string Term(int depth)
    {
        if (_random.Next(9) == 0) return Pick(Assertions);
        var opening = depth > 0 && _random.Next(5) < 2 ? Pick(Openings) : null;
        var atom = opening is not null ? $"{opening}{Choice(depth - 1)})" : Pick(_random.Next(7) == 0 ? Rare : Common);
        if (opening is [.., '=' or '!'] || _random.Next(2) == 0) return atom;
        return atom + Pick(Counts) + (_random.Next(4) == 0 ? "?" : "");
    }

    private string Several(int least, int most, Func<string> next) =>
        string.Concat(Enumerable.Range(0, _random.Next(least, most + 1)).Select(_ => next()));

    private string Pick(string[] choices) => choices[_random.Next(choices.Length)];
}
