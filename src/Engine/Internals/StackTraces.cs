using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Acornima;
using Jailed.Rewriter;
using Jint;
using Jint.Native;
using Jint.Runtime.Interpreter.Expressions;

namespace Jailed.Engines;

/// <summary>Writes the frames of stack traces with positions in the author's text, and leaves out injected code.</summary>
internal static partial class StackTraces
{
    private const int MaxNameLength = 80;

    /// <summary>Frames in a file of this name are left out. No host's file can have it.</summary>
    public const string HiddenFile = "\0platform";

    /// <summary>Frames of this name are left out.</summary>
    public static readonly JsString HiddenFrame = new("\0checkpoint");

    /// <summary>Keyed by the very string that a prepared script has as its file name, which every node refers to.</summary>
    private static readonly ConditionalWeakTable<string, PositionMap> Maps = [];

    /// <summary>Where the host calls the function: in no file, so that it adds no frame.</summary>
    public static JintExpression HostCallSite { get; } = JintExpression.Build(new Parser().ParseExpression("''"));

    /// <summary>Returns the instance of the name to prepare the script with.</summary>
    public static string Register(string fileName, PositionMap map)
    {
        var key = new string(fileName.AsSpan());
        Maps.Add(key, map);
        return key;
    }

    /// <summary>
    /// One line. For a frame to leave out it is blank, because Jint would take an empty answer as leave to write its own.
    /// </summary>
    public static string Frame(string name, in SourceLocation location)
    {
        if (HiddenFrame.Equals(name) || ToSource(location) is not var (line, column)) return "\n";
        var file = MapOf(location)!.Owners is { } owners ? owners.FileAt(line, location.SourceFile!) : location.SourceFile;
        if (file is null) return "\n";
        var place = string.Create(CultureInfo.InvariantCulture, $"{file}:{line}:{column}");

        // Jint names an anonymous function by the text of the call, which can be injected code.
        return name.Length is 0 or > MaxNameLength || !PlainName().IsMatch(name) ? $"    at {place}\n" : $"    at {name} ({place})\n";
    }

    /// <summary>The position of the innermost frame in the function's own file.</summary>
    public static (int? Line, int? Column) PositionIn(string frames, string fileName)
    {
        foreach (var frame in frames.Split('\n'))
        {
            if (Place().Match(frame) is { Success: true } place && frame.AsSpan(0, place.Index).EndsWith(fileName))
            {
                return (NumberIn(place.Groups[1]), NumberIn(place.Groups[2]));
            }
        }

        return default;
    }

    /// <summary>Where the script is, or its innermost call that is in the function's own file. It runs no script code.</summary>
    public static (int? Line, int? Column) CurrentPosition(Engine engine, string fileName)
    {
        var frames = engine.CallStack._stack;
        var location = engine._lastSyntaxElement?.Location ?? default;
        for (var i = frames._size; ; location = frames._array[i].Location)
        {
            if (location.SourceFile == fileName && ToSource(location) is var (line, column)) return (line, column);
            if (--i < 0) return default;
        }
    }

    /// <summary>The package or the host's module at a place, as the subject of a sentence. Null for any other code.</summary>
    public static string? ModuleAt(in SourceLocation location) =>
        MapOf(location)?.Owners is { } owners && ToSource(location) is var (line, _) ? owners.SubjectAt(line, location.SourceFile!) : null;

    /// <summary>The same for the innermost code that a stack trace would show.</summary>
    public static string? RunningModule(Engine engine)
    {
        var frames = engine.CallStack._stack;
        var location = engine._lastSyntaxElement?.Location ?? default;
        for (var i = frames._size; MapOf(location) is not { Owners: null }; location = frames._array[i].Location)
        {
            if (ModuleAt(location) is { } subject) return subject;
            if (--i < 0) break;
        }

        return null;
    }

    private static int NumberIn(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private static (int Line, int Column)? ToSource(in SourceLocation location) =>
        MapOf(location)?.ToSource(location.Start.Line, location.Start.Column);

    private static PositionMap? MapOf(in SourceLocation location) =>
        location.SourceFile is { } file and not HiddenFile && Maps.TryGetValue(file, out var map) ? map : null;

    [GeneratedRegex(@"\A[\w$#.\[\] ]+\z")]
    private static partial Regex PlainName();

    [GeneratedRegex(@":([0-9]{1,9}):([0-9]{1,9})\)?\z")]
    private static partial Regex Place();
}
