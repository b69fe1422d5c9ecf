using System.Reflection;

namespace Jailed;

/// <summary>Refuses an application that was published in a way in which the library would misread values or miss memory.</summary>
internal static class RuntimeSupport
{
    private static bool _isChecked;

    /// <exception cref="NotSupportedException">It was published with Native AOT, or fully trimmed.</exception>
    public static void Require()
    {
        if (_isChecked) return;
        if (UnusedMethodOf(new Witness()) is not { } unused || !HasIntermediateCode(unused))
        {
            throw new NotSupportedException(
                "JailedFunction cannot run in an application that is fully trimmed or published with Native AOT: members that only " +
                "scripts use are removed, and would read as undefined. Remove PublishAot and PublishTrimmed, or set TrimMode to partial " +
                "without PublishAot. A self-contained single file with PublishReadyToRun works.");
        }

        _isChecked = true;
    }

    /// <summary>The trimmer cannot tell which type this looks at, just as with a host's values.</summary>
    private static MethodInfo? UnusedMethodOf(object witness) => witness.GetType().GetMethod(nameof(Witness.Unused));

    /// <summary>
    /// False under Native AOT. <c>IsDynamicCodeSupported</c> cannot tell, because <c>dotnet run</c> switches that off too
    /// for a project with PublishAot and for a file-based application.
    /// </summary>
    private static bool HasIntermediateCode(MethodInfo method)
    {
        try
        {
            return method.GetMethodBody() is not null;
        }
        catch (PlatformNotSupportedException)
        {
            return false;
        }
    }

    private sealed class Witness
    {
        public static void Unused()
        {
        }
    }
}
