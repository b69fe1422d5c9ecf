namespace Jailed.Workers;

/// <summary>The hard limit on a worker's managed heap, which the garbage collector enforces should the meter miss something.</summary>
internal static class HeapCap
{
    private const long Base = 192 << 20;

    /// <summary>The meter's own margins, the copy of the host's data, and a result with its message.</summary>
    private const int TimesMemoryLimit = 5;

    /// <summary>A syntax tree and what the engine prepares from it.</summary>
    private const int BytesPerSourceCharacter = 256;

    private const long Highest = 1L << 40;

    private static long _current;
    private static long _runtimesOwn;

    public static long For(long memoryLimit, long sourceLength)
    {
        var forCalls = TimesMemoryLimit * Math.Min(memoryLimit, Highest);
        var forSources = BytesPerSourceCharacter * (sourceLength & ~0xFFFF);
        return Math.Min(Base + forCalls + forSources, Environment.Is64BitProcess ? Highest : int.MaxValue);
    }

    public static void Set(long bytes)
    {
        // A cap replaces the limit that .NET took from the container. Above that, the kernel would kill first, and perhaps the host.
        if (_runtimesOwn == 0) _runtimesOwn = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        bytes = Math.Min(bytes, _runtimesOwn);
        if (bytes == _current) return;
        AppContext.SetData("GCHeapHardLimit", (ulong)bytes);

        // The limit cannot go below what is committed, which an earlier call may have left high.
        if (GC.GetGCMemoryInfo().TotalCommittedBytes > bytes / 2 || GC.GetTotalMemory(false) > bytes / 2)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        GC.RefreshMemoryLimit();
        _current = bytes;
    }
}
