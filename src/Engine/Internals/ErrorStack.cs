using Jint.Native;
using Jint.Runtime.CallStack;

namespace Jailed.Engines;

/// <summary>An error's <c>stack</c>, in the form that V8 gives it: the name and message, then the innermost frames.</summary>
internal static class ErrorStack
{
    private const int MaxFrames = 32;
    private const int MaxHeadline = 1024;

    /// <summary>One frame a line.</summary>
    public static string FramesOf(JsError error)
    {
        if (error._stack is null && error._stackCapture is { } capture)
        {
            (error._stack, error._stackCapture) = (new Frames(Trim(Render(capture))), null);
        }

        if (error._stack is JsString written and not Frames) error._stack = new Frames(Trim(written.ToString()));
        return error._stack?.ToString() ?? "";
    }

    /// <summary>Jint reads it at each level that an error passes, so it runs no script code.</summary>
    public static JsValue Of(JsError error)
    {
        if (FramesOf(error).Length == 0) return Headline(error);
        var frames = (Frames)error._stack!;
        return frames.Whole ??= JsString.Create($"{Headline(error)}\n{frames}");
    }

    public static string Headline(JsError error) =>
        (DataOf(error, "name") ?? "Error") + (DataOf(error, "message") is { Length: > 0 } message ? ": " + message : "");

    private static string Render(ErrorStackCapture capture)
    {
        var innermost = capture._frames[^Math.Min(capture._frames.Length, 2 * MaxFrames)..];
        return new ErrorStackCapture(capture._engine, capture._location, innermost).Render();
    }

    private static string Trim(string frames) => string.Join('\n', frames.Split('\n', MaxFrames * 2 + 1)
        .Take(MaxFrames * 2).Where(frame => frame.Length > 0).Take(MaxFrames));

    private static string? DataOf(JsError error, JsValue key)
    {
        Jint.Native.Object.ObjectInstance? owner = error;
        for (var depth = 0; owner is not null and not JsProxy && depth < 16; owner = owner._prototype, depth++)
        {
            if (owner.GetOwnProperty(key) is var property && !property.IsDataDescriptor()) continue;
            return property.Value is JsString text ? text.ToString()[..Math.Min(text.Length, MaxHeadline)] : null;
        }

        return null;
    }

    /// <summary>Tells frames that were trimmed from those that Jint wrote.</summary>
    private sealed class Frames(string text) : JsString(text)
    {
        public JsString? Whole { get; set; }
    }
}
