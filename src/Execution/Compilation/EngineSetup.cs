using System.Globalization;
using Jailed.Engines;
using Jailed.Globals;
using Jint;
using Jint.Runtime;

namespace Jailed.Execution;

/// <summary>Jint's options. Each limit of its own is set on purpose, and the rest are left to <see cref="Budget"/>.</summary>
internal static class EngineSetup
{
    private const int MaxJsonDepth = 256;
    private static readonly Options Common = Create(OptionChecks.Defaults);

    public static Options For(JailOptions options) =>
        options.TimeProvider == TimeProvider.System && options.TimeZone == TimeZoneInfo.Utc && options.Culture == CultureInfo.InvariantCulture ? Common : Create(options);

    private static Options Create(JailOptions options)
    {
        EngineHooks.Install();
        ShapePatch.Apply();
        var engine = new Options { Strict = true, Culture = options.Culture, TimeZone = options.TimeZone, TimeSystem = new Clock(options) };
        engine.DisableStringCompilation();
        engine.Constraints.StackOverflowGuard = true;
        engine.Constraints.ConstraintFactories.Add(() => new Budget());
        engine.Json.MaxParseDepth = MaxJsonDepth;
        engine.Interop.BuildCallStackHandler = StackTraces.OnFrame;
        return engine;
    }

    private sealed class Clock(JailOptions options) : DefaultTimeSystem(options.TimeZone, options.Culture)
    {
        /// <summary>No date is this long, and Jint would try dozens of formats on all of it.</summary>
        private const int MaxDateLength = 256;

        public override DateTimeOffset GetUtcNow() => options.TimeProvider.GetUtcNow();

        public override bool TryParse(string date, out long epochMilliseconds)
        {
            epochMilliseconds = 0;
            return date.Length <= MaxDateLength && base.TryParse(date, out epochMilliseconds);
        }
    }
}
