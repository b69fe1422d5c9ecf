namespace Jailed.Globals.HostValues;

/// <summary>Stands in until <see cref="Sandbox"/> has its own member, which the compiler then prefers.</summary>
internal static class LendUntilTheRuntimeHasIt
{
    public static void Lend(this Sandbox sandbox, string text)
    {
    }
}
