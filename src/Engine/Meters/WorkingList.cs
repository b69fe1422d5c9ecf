namespace Jailed.Engines;

/// <summary>
/// Stands for the list that a built-in keeps, out of any measurement's sight, while it calls the script back. Only its
/// largest possible size is known, so it counts as held only where such built-ins nest as no ordinary script's do.
/// </summary>
internal sealed record WorkingList(long Bytes)
{
    public const int UncountedLevels = 3;
}
