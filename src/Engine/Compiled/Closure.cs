using Jint.Native.Function;
using Jint.Native.Object;
using Environment = Jint.Runtime.Environments.Environment;

namespace Jailed.Engines;

/// <summary>Compiled code in one engine and one environment.</summary>
internal sealed class Closure(CompiledCode code, Cache[] caches, Function function, Environment environment)
{
    public readonly CompiledCode Code = code;

    /// <summary>One for each site. The closures that an engine makes of one function share them.</summary>
    public readonly Cache[] Caches = caches;
    public readonly Cell[] Cells = code.OuterNames.Names.Length == 0 ? [] : new Cell[code.OuterNames.Names.Length];
    public readonly Function Function = function;
    public readonly Environment Environment = environment;

    /// <summary>Counts a call of the function. Null while it must be interpreted.</summary>
    public static Closure? Of(ScriptFunction function)
    {
        var closure = (Closure?)function._closure ?? TryCreate(function);
        return closure is not null && FrameStack.Of(function._engine).HasRoomFor(closure.Code) ? closure : null;
    }

    private static Closure? TryCreate(ScriptFunction function)
    {
        if (HotSpot.Of(function)?.Warm(1) is not { } code) return null;
        var caches = (Cache[])(function._functionDefinition!._caches ??= new Cache[code.Sites.Length]);
        var closure = new Closure(code, caches, function, function._environment!);
        function._closure = closure;
        return closure;
    }
}

/// <summary>What a site has learnt in one engine. Each helper says what it keeps here, and checks it before each use.</summary>
internal struct Cache
{
    public Shape? Shape;
    public Shape? OtherShape;
    public ObjectInstance? Holder;
    public object? Data;
    public short Slot;
    public short OtherSlot;
    public uint Version;
}
