namespace Jailed.Locales;

/// <summary>
/// The standard's ResolveLocale: the first requested locale that has data, and then each keyword that a service looks at.
/// Settle the keywords in alphabetical order, which is their order in a canonical tag.
/// </summary>
internal sealed class LocaleChoice
{
    private readonly LanguageTag? _request;
    private string _shown = "";
    private string _applied = "";
    private string? _numberingSystem;

    public LocaleChoice(LocaleSet available, LanguageTag[] requests, string fallback)
    {
        Name = fallback;
        foreach (var request in requests)
        {
            if (available.Match(request.Name) is not { } name) continue;
            (Name, _request) = (name, request);
            break;
        }
    }

    /// <summary>The locale, with no keywords.</summary>
    public string Name { get; }

    /// <summary>What <c>resolvedOptions</c> shows: with the keywords of the request that were followed.</summary>
    public string Shown => _shown.Length == 0 ? Name : $"{Name}-u{_shown}";

    /// <summary>What to open: with every keyword that was settled, from the request or from an option.</summary>
    public string Applied => _applied.Length == 0 ? Name : $"{Name}-u{_applied}";

    public string NumberingSystem => _numberingSystem ?? LocaleFacts.Of(Name).NumberingSystem;

    /// <summary>The option if it is supported, or else the request's keyword if that is. Null leaves it to the locale.</summary>
    public string? Settle(string key, string? option, Predicate<string> isSupported)
    {
        var requested = _request?.ValueOf(key) is { } value && isSupported(value) ? value : null;
        var settled = option is not null && isSupported(option) ? option : requested;
        if (settled is null) return null;
        var keyword = settled == "true" ? $"-{key}" : $"-{key}-{settled}";
        _applied += keyword;
        if (settled == requested) _shown += keyword;
        return settled;
    }

    public void SettleNumberingSystem(string? option) =>
        _numberingSystem = Settle("nu", option, static name => SupportedValues.NumberingSystems.Contains(name));
}
