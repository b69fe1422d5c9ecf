using static Jailed.Locales.Icu;

namespace Jailed.Locales;

/// <summary>The options of a segmenter, under the standard's names.</summary>
internal sealed record SegmentStyle(string Locale, string Granularity) : IRecipe<TextSplitter>
{
    public TextSplitter Open(NativeHandles handles) => new(handles, this);
}

/// <summary>ICU's boundaries of characters, words and sentences.</summary>
internal sealed unsafe class TextSplitter(NativeHandles handles, SegmentStyle style)
{
    private const int FirstKindOfWord = 100;

    private readonly nint _iterator = handles.Open(
        (ref status) => ubrk_open(
            style.Granularity switch { "word" => 1, "sentence" => 3, _ => 0 }, IcuText.LocaleId(style.Locale), 0, 0, ref status),
        ubrk_close);

    public List<(Range Range, bool IsWordLike)> Split(string text, Action poll)
    {
        List<(Range, bool)> segments = [];
        fixed (char* characters = text)
        {
            try
            {
                SetText(characters, text.Length);
                for (int start = 0, end; (end = ubrk_next(_iterator)) >= 0; start = end)
                {
                    poll();
                    segments.Add((start..end, ubrk_getRuleStatus(_iterator) >= FirstKindOfWord));
                }
            }
            finally
            {
                // The iterator points into the text, which is pinned only here.
                SetText(null, 0);
            }
        }

        return segments;
    }

    private void SetText(char* characters, int length)
    {
        Status status = default;
        ubrk_setText(_iterator, characters, length, ref status);
        status.Check();
    }
}
