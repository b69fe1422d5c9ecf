using Jailed.Engines;
using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>The locale-aware methods of numbers, dates and strings. Each does what one of <c>Intl</c>'s classes does.</summary>
internal static class LocaleMethods
{
    public static JsValue FormatNumber(Guard guard, JsValue self, JsValue[] arguments)
    {
        var number = (self as JsNumber)?.Value ?? self.BoxedNumber ?? throw WrongReceiver(guard, "Number");
        return NumberFormat.Read(guard.Sandbox, arguments.At(0), arguments.At(1)).Format(new(number));
    }

    public static JsValue FormatBigInt(Guard guard, JsValue self, JsValue[] arguments)
    {
        var number = NumberArguments.Read(guard.Sandbox, self as JsBigInt ?? self.BoxedBigInt ?? throw WrongReceiver(guard, "BigInt"));
        return NumberFormat.Read(guard.Sandbox, arguments.At(0), arguments.At(1)).Format(number);
    }

    public static GuardBody FormatDate(DateHalves halves) => (guard, self, arguments) =>
    {
        var time = (self as JsDate ?? throw WrongReceiver(guard, "Date")).DateValue;
        return double.IsNaN(time)
            ? "Invalid Date"
            : DateOptions.Read(guard.Sandbox, arguments.At(0), arguments.At(1), wanted: halves, usual: halves).Format((long)time);
    };

    public static JsValue Compare(Guard guard, JsValue self, JsValue[] arguments)
    {
        var first = IntlLimits.Text(guard.Sandbox, StringGuards.Receiver(guard, self));
        var second = IntlLimits.Text(guard.Sandbox, arguments.At(0));
        return Collation.Read(guard.Sandbox, arguments.At(1), arguments.At(2)).Compare(first, second);
    }

    public static GuardBody ChangeCase(bool toUpper) => (guard, self, arguments) =>
    {
        var text = IntlLimits.Text(guard.Sandbox, StringGuards.Receiver(guard, self));
        var locale = LocaleLists.Read(guard.Sandbox, arguments.At(0)) is [var first, ..] ? first.Name : guard.Sandbox.Clock.Locale;
        var language = LanguageTag.LanguageOf(locale);
        return LetterCase.HasOwnRules(language) ? LetterCase.Change(text, language, toUpper) : guard.CallOriginal(text);
    };

    private static JavaScriptException WrongReceiver(Guard guard, string type) =>
        guard.Sandbox.TypeError($"{type}.prototype.{guard.Original.OwnName} requires that 'this' be a {type}");
}
