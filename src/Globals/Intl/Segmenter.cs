using Jailed.Engines;
using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>An <c>Intl.Segmenter</c>.</summary>
internal static class Segmenter
{
    public static SegmentStyle Read(Sandbox sandbox, JsValue locales, JsValue given)
    {
        var locale = LocaleLists.Choose(sandbox, LocaleSet.General, LocaleLists.Read(sandbox, locales));
        var options = OptionReader.Of(sandbox, given, takesPrimitives: false);
        return new(locale.Name, options.Choice("granularity", "grapheme", "word", "sentence") ?? "grapheme");
    }

    public static JsValue Segment(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<SegmentStyle>(guard, self);
        var text = IntlLimits.Text(guard.Sandbox, arguments.At(0));
        IntlLimits.ReserveSegments(guard.Sandbox, text);
        using var splitter = style.Rent();
        return IntlInternals.NewSegments(guard.Engine, style.Granularity, text, splitter.Value.Split(text, guard.Sandbox.Poll));
    }

    public static JsValue ResolvedOptions(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<SegmentStyle>(guard, self);
        return guard.Sandbox.NewRecord(("locale", style.Locale), ("granularity", style.Granularity));
    }
}
