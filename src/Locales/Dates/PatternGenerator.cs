using static Jailed.Locales.Icu;
using static Jailed.Locales.IcuText;

namespace Jailed.Locales;

/// <summary>Finds a locale's pattern for a skeleton, which lists the fields in no order and with no punctuation.</summary>
internal sealed unsafe class PatternGenerator
{
    private const int KeepWidthOfHour = 1 << 11;

    private readonly nint _generator;

    private PatternGenerator(nint generator) => _generator = generator;

    public string UsualHourCycle => field ??= DatePattern.HourCycleOf(PatternFor("j"))!;

    /// <summary>Japan counts from 0 to 11.</summary>
    public string TwelveHourCycle => field ??= DatePattern.HourCycleOf(PatternFor("h")) is "h11" ? "h11" : "h12";

    /// <summary>What stands between the minutes and the seconds of a digital clock.</summary>
    public string TimeSeparator => field ??= PatternFor("Hms").Contains("mm.ss", StringComparison.Ordinal) ? "." : ":";

    public static FormatterCache.Lease<PatternGenerator> Rent(string locale) => new Recipe(locale).Rent();

    public static string SkeletonOf(string pattern) => Read((ref buffer, capacity, ref status) =>
        udatpg_getSkeleton(0, ref Start(pattern), pattern.Length, ref buffer, capacity, ref status));

    public string PatternFor(string skeleton) => Read((ref buffer, capacity, ref status) =>
        udatpg_getBestPatternWithOptions(
            _generator, ref Start(skeleton), skeleton.Length, KeepWidthOfHour, ref buffer, capacity, ref status));

    /// <summary>Takes a <c>UDateTimePatternField</c>, and a width from 0 for long to 2 for narrow.</summary>
    public string NameOf(int field, int width) => Read((ref buffer, capacity, ref status) =>
        udatpg_getFieldDisplayName(_generator, field, width, ref buffer, capacity, ref status));

    private sealed record Recipe(string Locale) : IRecipe<PatternGenerator>
    {
        public PatternGenerator Open(NativeHandles handles) =>
            new(handles.Open((ref status) => udatpg_open(LocaleId(Locale), ref status), udatpg_close));
    }
}
