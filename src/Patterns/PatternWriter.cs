using System.Globalization;
using System.Text;

namespace Jailed.Patterns;

/// <summary>Writes an exact pattern in .NET's syntax. The text needs no options, and uses none of .NET's own classes.</summary>
internal sealed class PatternWriter(List<int> groupNumbers)
{
    /// <summary>
    /// It always passes before a turn of a loop, which is never empty. .NET looks at the clock at a lookaround, and not while a loop
    /// goes forward. It also keeps .NET from merging nested repeats, which changes what <c>(?:a{2,4}){1,2}</c> matches.
    /// </summary>
    private const string ClockCheck = @"(?!\z)";
    private const int MostNodesInUncheckedTurn = 16;
    private static readonly OneOf WordCharacter = new(CharacterSet.Word);
    private static readonly Lookaround AfterWord = new(WordCharacter, IsBehind: true, IsNegated: false);
    private static readonly Lookaround BeforeWord = new(WordCharacter, IsBehind: false, IsNegated: false);
    private readonly StringBuilder _text = new();

    public static string Write(PatternNode root, bool isSticky)
    {
        var writer = new PatternWriter(root.GroupNumbers());
        writer.Enclose(isSticky ? @"\G(?:" : "(?:", root);
        return writer._text.ToString();
    }

    /// <summary>One lookaround does for a boundary if the character on one side is known.</summary>
    private static PatternNode Spell(WordBoundary boundary, PatternNode? before, PatternNode? after)
    {
        var unlike = !boundary.IsNegated;
        if (after?.HasWordCharacterAt(0) == true) return AfterWord with { IsNegated = unlike };
        if (before?.HasWordCharacterAt(^1) == true) return BeforeWord with { IsNegated = unlike };
        return new Choice(
        [
            new Sequence([AfterWord, BeforeWord with { IsNegated = unlike }]),
            new Sequence([AfterWord with { IsNegated = true }, BeforeWord with { IsNegated = !unlike }]),
        ]);
    }

    private void Write(PatternNode node)
    {
        switch (node)
        {
            case OneOf one:
                one.Set.WriteTo(_text);
                break;
            case Sequence sequence:
                WriteSequence(sequence.Items);
                break;
            case Choice choice:
                for (var i = 0; i < choice.Branches.Count; i++) Enclose(i == 0 ? "(?:" : "|", choice.Branches[i], "");
                _text.Append(')');
                break;
            case CapturingGroup group:
                Enclose("(", group.Body);
                break;
            case BackReference reference:
                _text.Append(CultureInfo.InvariantCulture, $@"\k<{groupNumbers.IndexOf(reference.Number) + 1}>");
                break;
            case Repeat repeat:
                WriteRepeat(repeat);
                break;
            case Lookaround look:
                Enclose((look.IsBehind ? "(?<" : "(?") + (look.IsNegated ? "!" : "="), look.Body);
                break;
            case Edge edge:
                _text.Append(edge.IsStart ? @"\A" : @"\z");
                break;
            case WordBoundary boundary:
                Write(Spell(boundary, null, null));
                break;
        }
    }

    private void WriteSequence(List<PatternNode> items)
    {
        for (var i = 0; i < items.Count; i++)
        {
            var (before, after) = (items.ElementAtOrDefault(i - 1), items.ElementAtOrDefault(i + 1));
            Write(items[i] is WordBoundary boundary ? Spell(boundary, before, after) : items[i]);
        }
    }

    private void WriteRepeat(Repeat repeat)
    {
        var mayTakeLong = repeat.Body.Has(part => part is Repeat or BackReference) || repeat.Body.Size > MostNodesInUncheckedTurn;
        Enclose(repeat.IsLoop && mayTakeLong ? "(?:" + ClockCheck : "(?:", repeat.Body);
        int? most = repeat.Most == Repeat.Unbounded ? null : repeat.Most;
        _text.Append(CultureInfo.InvariantCulture, $"{{{repeat.Least},{most}}}");
        if (repeat.IsLazy) _text.Append('?');
    }

    private void Enclose(string opening, PatternNode body, string closing = ")")
    {
        _text.Append(opening);
        Write(body);
        _text.Append(closing);
    }
}
