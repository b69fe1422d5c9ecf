using static Jailed.Locales.Icu;
using static Jailed.Locales.IcuText;

namespace Jailed.Locales;

/// <summary>The options of a collator, under the standard's names.</summary>
internal sealed record CollationStyle(string Locale) : IRecipe<Collator>
{
    public bool IsForSearch { get; init; }
    public string Sensitivity { get; init; } = "variant";

    /// <summary>Null leaves it to the locale.</summary>
    public bool? IgnoresPunctuation { get; init; }

    public Collator Open(NativeHandles handles) => new(handles, this);
}

/// <summary>ICU's order of texts. The locale's keywords say how digits and capitals sort.</summary>
internal sealed unsafe class Collator
{
    private const int Punctuation = 1;
    private const int CaseOrder = 2;
    private const int CaseLevel = 3;
    private const int Normalization = 4;
    private const int Strength = 5;
    private const int On = 17;
    private const int Ignored = 20;
    private const int NotIgnored = 21;
    private const int LowerFirst = 24;
    private const int UpperFirst = 25;

    private readonly nint _collator;

    public Collator(NativeHandles handles, CollationStyle style)
    {
        var id = LocaleId(style.Locale);
        if (style.IsForSearch) id = WithKeyword(id, "collation=search");
        _collator = handles.Open((ref status) => ucol_open(id, ref status), ucol_close);

        // Texts that are canonically equivalent must compare as equal.
        Set(Normalization, On);
        Set(Strength, style.Sensitivity switch { "base" or "case" => 0, "accent" => 1, _ => 2 });
        if (style.Sensitivity == "case") Set(CaseLevel, On);
        if (style.IgnoresPunctuation is { } ignores) Set(Punctuation, ignores ? Ignored : NotIgnored);
    }

    public bool IgnoresPunctuation => Get(Punctuation) == Ignored;

    public string CaseFirst => Get(CaseOrder) switch { LowerFirst => "lower", UpperFirst => "upper", _ => "false" };

    public int Compare(string first, string second) =>
        ucol_strcoll(_collator, ref Start(first), first.Length, ref Start(second), second.Length);

    private void Set(int attribute, int value)
    {
        Status status = default;
        ucol_setAttribute(_collator, attribute, value, ref status);
        status.Check();
    }

    private int Get(int attribute)
    {
        Status status = default;
        return ucol_getAttribute(_collator, attribute, ref status);
    }
}
