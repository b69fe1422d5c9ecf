using Jailed.Engines;
using Jailed.Globals;
using Jint;

namespace Jailed.Execution;

/// <summary>
/// Fills the hooks that the build puts into the engine. build/EngineBuilder/HookTable.cs has the reason for each.
/// <see cref="Census"/> sets its own, and only while it needs it.
/// </summary>
internal static class EngineHooks
{
    public static void Install() => Hooks.ParsingBigInt = CheckDigits;

    private static void CheckDigits(object text)
    {
        if (ScriptThread.Current.Running is { } budget) BigIntGuards.CheckDigits((Sandbox)budget.Call, (string)text);
    }
}
