using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>An <c>Intl.Collator</c>.</summary>
internal sealed record Collation(string Locale, string? Name, bool IsNumeric, CollationStyle Style)
{
    public static Collation Read(Sandbox sandbox, JsValue locales, JsValue given)
    {
        var locale = LocaleLists.Choose(sandbox, LocaleSet.Collation, LocaleLists.Read(sandbox, locales));
        var options = OptionReader.Of(sandbox, given, takesPrimitives: true, readsMatcher: false);
        var isForSearch = options.Choice("usage", "sort", "search") == "search";
        options.ReadMatcher();
        var name = options.Keyword("collation", "co");
        var numeric = options.Flag("numeric") switch { true => "true", false => "false", null => null };
        var caseFirst = options.Choice("caseFirst", "upper", "lower", "false");
        name = locale.Settle("co", name, each => !isForSearch && LocaleFacts.Of(locale.Name).Collations.Contains(each));
        locale.Settle("kf", caseFirst, static each => each is "upper" or "lower" or "false");
        numeric = locale.Settle("kn", numeric, static each => each is "true" or "false");
        return new(locale.Shown, name, numeric == "true", new(locale.Applied)
        {
            IsForSearch = isForSearch,
            Sensitivity = options.Choice("sensitivity", "base", "accent", "case", "variant") ?? "variant",
            IgnoresPunctuation = options.Flag("ignorePunctuation"),
        });
    }

    public static JsValue Compare(Guard guard, JsValue self, JsValue[] arguments) => IntlObject.StateOf<Collation>(guard, self)
        .Compare(IntlLimits.Text(guard.Sandbox, arguments.At(0)), IntlLimits.Text(guard.Sandbox, arguments.At(1)));

    public static JsValue ResolvedOptions(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (locale, name, isNumeric, style) = IntlObject.StateOf<Collation>(guard, self);
        using var collator = style.Rent();
        return guard.Sandbox.NewRecord(
            ("locale", locale),
            ("usage", style.IsForSearch ? "search" : "sort"),
            ("sensitivity", style.Sensitivity),
            ("ignorePunctuation", collator.Value.IgnoresPunctuation),
            ("collation", name ?? "default"),
            ("numeric", isNumeric),
            ("caseFirst", collator.Value.CaseFirst));
    }

    public int Compare(string first, string second)
    {
        using var collator = Style.Rent();
        return collator.Value.Compare(first, second);
    }
}
