using Jint;

namespace Jailed.Engines;

/// <summary>Runs before any engine in the process parses text as a BigInt. build/EngineBuilder/HookTable.cs has the reason.</summary>
internal static class BigIntHook
{
    /// <summary>The check is given the text, as a string.</summary>
    public static void Install(Action<object> check) => Hooks.ParsingBigInt = check;
}
