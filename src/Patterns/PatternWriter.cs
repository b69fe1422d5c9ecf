using System.Globalization;
using System.Text;

namespace Jailed.Patterns;

/// <summary>
/// Writes an exact pattern in .NET's syntax. The text needs no options, and uses none of .NET's own classes.
/// .NET's emitted code looks at the clock at each lookaround and at most places that it backtracks to. It does not while a loop goes
/// forward, nor when a repeated group outside any loop gives a turn back. So those places get a lookaround that always passes.
/// </summary>
internal sealed class PatternWriter(List<int> groupNumbers)
{
    private const string ClockCheck = @"(?!\z.)";
    private const int MostNodesInUncheckedTurn = 16;
    private static readonly OneOf WordCharacter = new(CharacterSet.Word);
    private static readonly Lookaround AfterWord = new(WordCharacter, IsBehind: true, IsNegated: false);
    private static readonly Lookaround BeforeWord = new(WordCharacter, IsBehind: false, IsNegated: false);
    private readonly StringBuilder _text = new();
    private int _loopDepth;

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

                // .NET makes a(?:bc)? of abc|a.
                if (_loopDepth == 0) _text.Append(ClockCheck);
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
                WriteLookaround(look);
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
        // Here the check also keeps .NET from merging nested repeats, which would change what (?:a{2,4}){1,2} matches.
        var mayTakeLong = repeat.Body.Has(part => part is Repeat or BackReference) || repeat.Body.Size > MostNodesInUncheckedTurn;
        if (repeat.IsLoop) _loopDepth++;
        Enclose(repeat.IsLoop && mayTakeLong ? "(?:" + ClockCheck : "(?:", repeat.Body);
        if (repeat.IsLoop) _loopDepth--;
        int? most = repeat.Most == Repeat.Unbounded ? null : repeat.Most;
        _text.Append(CultureInfo.InvariantCulture, $"{{{repeat.Least},{most}}}");
        if (repeat.IsLazy) _text.Append('?');
        if (_loopDepth == 0 && repeat.Body is not OneOf) _text.Append(ClockCheck);
    }

    /// <summary>It is written as if in no loop. So it never ends in a lazy group, whose frames .NET would leave on its stack.</summary>
    private void WriteLookaround(Lookaround look)
    {
        (var outerDepth, _loopDepth) = (_loopDepth, 0);
        Enclose((look.IsBehind ? "(?<" : "(?") + (look.IsNegated ? "!" : "="), look.Body);
        _loopDepth = outerDepth;
    }

    private void Enclose(string opening, PatternNode body, string closing = ")")
    {
        _text.Append(opening);
        Write(body);
        _text.Append(closing);
    }
}
