using Jailed.Engines;
using Jailed.Locales;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>The <c>locales</c> argument: one language tag or <c>Intl.Locale</c>, or a list of them.</summary>
internal static class LocaleLists
{
    /// <summary>Canonical, and each once.</summary>
    public static LanguageTag[] Read(Sandbox sandbox, JsValue locales)
    {
        if (locales.IsUndefined()) return [];
        if (locales is JsString or { LocaleTag: not null }) return [ReadTag(sandbox, locales)];
        if (locales.IsNull()) throw sandbox.TypeError("The locales must be a language tag or a list of them, and not null");
        var list = TypeConverter.ToObject(sandbox.Realm, locales);
        var length = TypeConverter.ToLength(list.Get("length"));
        OrderedDictionary<string, LanguageTag> tags = [];
        var size = 0L;
        for (double index = 0; index < length; index++)
        {
            sandbox.Poll();
            JsValue key = index.ToScriptText();
            if (!list.HasProperty(key)) continue;
            var tag = ReadTag(sandbox, list.Get(key));
            if (tags.TryAdd(tag.Text, tag)) IntlLimits.AddItem(sandbox, ref size, tag.Text.Length);
        }

        return [.. tags.Values];
    }

    public static LocaleChoice Choose(Sandbox sandbox, LocaleSet available, LanguageTag[] requests) =>
        new(available, requests, sandbox.Clock.Locale);

    /// <summary>A class's <c>supportedLocalesOf</c>.</summary>
    public static GuardBody Supported(Func<LocaleSet> available) => (guard, _, arguments) =>
    {
        var requests = Read(guard.Sandbox, arguments.At(0));
        OptionReader.Of(guard.Sandbox, arguments.At(1), takesPrimitives: true);
        return guard.Sandbox.NewArray(requests.Where(tag => available().Match(tag.Name) is not null).Select(tag => tag.Text));
    };

    /// <summary><c>Intl.getCanonicalLocales</c>.</summary>
    public static JsValue Canonical(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.Sandbox.NewArray(Read(guard.Sandbox, arguments.At(0)).Select(tag => tag.Text));

    private static LanguageTag ReadTag(Sandbox sandbox, JsValue value)
    {
        if (value is not (JsString or ObjectInstance)) throw sandbox.TypeError("A locale must be a string or an object");
        var text = value.LocaleTag ?? IntlLimits.Word(sandbox, value);
        if (sandbox.Guarding.LastLocale is var (last, known) && last == text) return known;
        var tag = IntlInternals.CanonicalTag(text) is { } canonical ? LanguageTag.Parse(canonical) : null;
        if (tag is null || !LanguageTag.IsName(tag.Name))
        {
            throw sandbox.RangeError($"Invalid language tag: {text}. One looks like en or en-US.");
        }

        sandbox.Guarding.LastLocale = (text, tag);
        return tag;
    }
}
