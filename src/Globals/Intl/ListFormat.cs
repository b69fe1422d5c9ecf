using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>An <c>Intl.ListFormat</c>.</summary>
internal static class ListFormat
{
    public static ListStyle Read(Sandbox sandbox, JsValue locales, JsValue given)
    {
        var locale = LocaleLists.Choose(sandbox, LocaleSet.General, LocaleLists.Read(sandbox, locales));
        var options = OptionReader.Of(sandbox, given, takesPrimitives: false);
        return new(locale.Name, options.Choice("type", ListStyle.Types) ?? "conjunction", options.Choice("style", Widths.All) ?? "long");
    }

    public static JsValue Format(Guard guard, JsValue self, JsValue[] arguments) => Parts(guard, self, arguments).Joined();

    public static JsValue FormatToParts(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.Sandbox.NewParts(Parts(guard, self, arguments));

    public static JsValue ResolvedOptions(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<ListStyle>(guard, self);
        return guard.Sandbox.NewRecord(("locale", style.Locale), ("type", style.Type), ("style", style.Style));
    }

    private static List<Part> Parts(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<ListStyle>(guard, self);
        var items = IntlLimits.Items(guard, arguments.At(0));
        using var formatter = style.Rent();
        return formatter.Value.FormatToParts(items);
    }
}
