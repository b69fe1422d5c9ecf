using System.Globalization;
using Acornima;
using Jailed.Engines;
using Jailed.Globals;
using Jint;

namespace Jailed.Execution;

/// <summary>Jint's options. Each limit of its own is set on purpose, and the rest are left to <see cref="Budget"/>.</summary>
internal static class EngineSetup
{
    private const int MaxJsonDepth = 256;
    private static readonly Options Common = Create(Settings.Default, TimeProvider.System);

    public static Options For(Settings settings, TimeProvider clock)
    {
        var isLocal = settings.TimeZone != TimeZoneInfo.Utc || settings.Culture != CultureInfo.InvariantCulture;
        return isLocal || clock != TimeProvider.System ? Create(settings, clock) : Common;
    }

    private static Options Create(Settings settings, TimeProvider clock)
    {
        AppendedText.Install();
        BigIntHook.Install(CheckDigits);
        DateHooks.Install();
        Entries.Install();
        HiddenStateHooks.Install();
        InterpreterRepairs.Install();
        ShapePatch.Apply();
        var engine = new Options { Strict = true, Culture = settings.Culture, TimeZone = settings.TimeZone };
        engine.TimeSystem = new ScriptClock(settings, clock);
        engine.DisableStringCompilation();
        engine.Constraints.StackOverflowGuard = true;
        engine.Constraint(() => new Budget());
        engine.Json.MaxParseDepth = MaxJsonDepth;
        engine.Interop.BuildCallStackHandler = OnFrame;
        return engine;
    }

    private static void CheckDigits(object text)
    {
        if (ScriptThread.Current.Running is { } budget) BigIntGuards.CheckDigits((Sandbox)budget.Call, (string)text);
    }

    /// <summary>Jint asks for the whole stack at each level that a thrown primitive passes, so this polls.</summary>
    private static string OnFrame(string name, SourceLocation location, string[]? parameters)
    {
        ScriptThread.Current.Running?.Poll();
        return StackTraces.Frame(name, location);
    }
}
