using System.Runtime.CompilerServices;

namespace Jailed.Compilation;

/// <summary>Refuses an application that was published in a way in which the library would misread values or miss memory.</summary>
internal static class RuntimeSupport
{
    private static bool _isChecked;

    /// <exception cref="NotSupportedException">It was published with Native AOT, or fully trimmed.</exception>
    public static void Require()
    {
        if (_isChecked) return;
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            throw new NotSupportedException(
                "JailedFunction cannot run under Native AOT, or where DynamicCodeSupport is off: it generates code to read " +
                "host values and to measure memory. Remove PublishAot. A self-contained single file with PublishReadyToRun works.");
        }

        if (!HasUnusedMethod(new Witness()))
        {
            throw new NotSupportedException(
                "JailedFunction cannot run in a fully trimmed application: trimming removes the members that only scripts use, " +
                "and they would read as undefined. Remove PublishTrimmed, or set TrimMode to partial.");
        }

        _isChecked = true;
    }

    /// <summary>The trimmer cannot tell which type this looks at, just as with a host's values.</summary>
    private static bool HasUnusedMethod(object witness) => witness.GetType().GetMethod(nameof(Witness.Unused)) is not null;

    private sealed class Witness
    {
        public static void Unused()
        {
        }
    }
}
