using System.Globalization;
using System.Runtime.CompilerServices;
using Jint;
using Jint.Native;
using Jint.Native.Intl;
using Jint.Native.Intl.Data;
using Jint.Native.Number;
using Jint.Native.Object;
using Jint.Native.Temporal;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>The parts of Jint's <c>Intl</c> that need no locale's data: language tags, and the objects around segments.</summary>
internal static class IntlInternals
{
    // CLDR has not taken Norwegian for Bokmål since its version 39. Every use of Jint's tags begins in this class.
    static IntlInternals()
    {
        LocaleData.LanguageMappings.Remove("no");
        LocaleData.LanguageMappings["nor"] = "no";
    }

    /// <summary>Null for a text that is no language tag.</summary>
    public static string? CanonicalTag(string text) =>
        IntlUtilities.IsStructurallyValidLanguageTag(text) ? IntlUtilities.CanonicalizeUnicodeLocaleId(text) : null;

    /// <summary>The preferred spelling of a keyword's value, such as gregory for the key ca.</summary>
    public static string CanonicalValue(string key, string value) => IntlUtilities.ApplyUValueAliases(key, value);

    /// <summary>The counts in a text such as P1DT2H, from years to nanoseconds. Null if it is no duration.</summary>
    public static double[]? ParseDuration(string text) => TemporalHelpers.ParseDuration(text) is { } it
        ? [it.Years, it.Months, it.Weeks, it.Days, it.Hours, it.Minutes, it.Seconds, it.Milliseconds, it.Microseconds, it.Nanoseconds]
        : null;

    /// <summary>From now on Jint asks .NET for no culture by a script's tag.</summary>
    public static void UseNoCultures() => Hooks.CultureOfTag = static _ => CultureInfo.InvariantCulture;

    /// <summary>What <c>Intl.Segmenter</c> gives for a text, with boundaries that were found elsewhere.</summary>
    public static ObjectInstance NewSegments(Engine engine, string granularity, string text, IEnumerable<(Range, bool)> found)
    {
        var segments = new JsSegments(engine, new(engine, null!, "", granularity, CultureInfo.InvariantCulture), "");
        Unsafe.AsRef(in segments._input) = text;
        foreach (var (range, isWordLike) in found)
        {
            segments._segments.Add(new() { Segment = text[range], Index = range.Start.Value, IsWordLike = isWordLike });
        }

        return segments;
    }

    extension(JsValue value)
    {
        /// <summary>The tag of an <c>Intl.Locale</c>.</summary>
        public string? LocaleTag => (value as JsLocale)?.Locale;

        /// <summary>The region whose customs an <c>Intl.Locale</c> follows: the one it names, or the likeliest for its language.</summary>
        public string? PreferredRegion => value is JsLocale locale && RegionPreference.Of(locale.Locale) is var (region, chosen)
            ? chosen ?? region
            : null;

        public double? BoxedNumber => (value as NumberInstance)?.NumberData._value;

        /// <summary>True for a date format of Jint's own that was given no zone.</summary>
        public bool IsDateFormatWithNoZone => value is JsDateTimeFormat { TimeZone: null };
    }

    extension(Engine engine)
    {
        public ITimeSystem Clock => engine.Options.TimeSystem;
    }
}
