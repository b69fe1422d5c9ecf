using System.Collections.Concurrent;
using Jailed.Engines;
using Jint.Native;
using Jint.Native.Function;

namespace Jailed.Globals;

/// <summary>
/// The first use of a locale-aware built-in in a process loads its tables, which can take longer than a whole
/// <see cref="Settings.SyncTimeout"/>. Like JIT compilation, that is not the script's time.
/// </summary>
internal static class FirstUse
{
    private static readonly ConcurrentDictionary<(Type, string), bool> Done = new();

    public static JsValue Run(Sandbox sandbox, Function builtIn, Func<JsValue> use)
    {
        // Scripts can rename a constructor, but each has a type of its own. They cannot reach the original of a method.
        var key = (builtIn.GetType(), builtIn is Constructor ? "" : builtIn.OwnName);
        if (Done.ContainsKey(key)) return use();
        try
        {
            return sandbox.Budget.Excusing(TimeSpan.FromSeconds(1), use);
        }
        finally
        {
            Done.TryAdd(key, true);
        }
    }
}
