using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>What the rest of <c>console</c> is built on.</summary>
internal static class LogNatives
{
    private const int MaxIndent = 200;
    private const int MaxCellLength = 200;

    public static NativeModule Create(Sandbox sandbox) => new(sandbox)
    {
        { "log", given => ScriptConsole.Write(sandbox, JailLogLevel.Log, given) },
        { "warn", given => ScriptConsole.Write(sandbox, JailLogLevel.Warn, given) },
        { "error", given => ScriptConsole.Write(sandbox, JailLogLevel.Error, given) },
        { "cell", given => Inspector.Show(sandbox, given.At(0), MaxCellLength) },
        { "indent", given => sandbox.Guarding.LogIndent = Math.Min(sandbox.IntegerAt(given, 0), MaxIndent) },
    };
}
