using Jailed.Locales;
using Jint.Native.Object;

namespace Jailed.Globals;

/// <summary>What the guards remember during one call.</summary>
internal sealed class GuardState(Sandbox sandbox)
{
    /// <summary>How many iterator helpers are calling each other now.</summary>
    public int IteratorDepth { get; set; }

    /// <summary>The arrays being joined, so that a cycle gives an empty string.</summary>
    public HashSet<ObjectInstance> Joining => field ??= new(ReferenceEqualityComparer.Instance);

    /// <summary>The language tag that was read last. A loop mostly passes the same one each time.</summary>
    public (string Text, LanguageTag Tag)? LastLocale { get; set; }

    /// <summary>What is left for all first uses. They may run a script's getters too, so it is bounded for the call.</summary>
    public TimeSpan FirstUseAllowance { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>The spaces that open groups put before each line of the log.</summary>
    public int LogIndent { get; set; }

    public RegExpRunner RegExps => field ??= new(sandbox);
}
