using Jint.Native;

namespace Jailed.Globals;

/// <summary>How an <see cref="Inspector"/> shows values. The defaults are those of Node's <c>util.inspect</c>.</summary>
internal sealed record InspectOptions
{
    /// <summary>The style of a log: one line, only the main content of each object, and no getter of the script's is run.</summary>
    public bool IsBrief { get; init; }

    /// <summary>Of the whole text, which is cut there.</summary>
    public int MaxLength { get; init; } = int.MaxValue;

    public int Depth { get; init; } = 2;

    public int MaxItems { get; init; } = 100;

    public int MaxStringLength { get; init; } = 10_000;

    public int BreakLength { get; init; } = 80;

    /// <summary>How many of the innermost levels may share a line. At the largest value, lists are not set in columns.</summary>
    public int Compact { get; init; } = 3;

    public bool IsSorted { get; init; }

    public bool ShowsHidden { get; init; }

    public bool RunsGetters { get; init; }

    /// <summary>A function of an object and the levels that are left. It gives text, or the object to show in its place.</summary>
    public JsValue? Custom { get; init; }

    public static InspectOptions ForLog(int maxLength) =>
        new() { IsBrief = true, MaxLength = maxLength, Depth = 4, MaxStringLength = int.MaxValue };
}
