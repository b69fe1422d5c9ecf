using Acornima;
using Jailed.Engines;
using Jailed.Globals;
using Jint;
using Jint.Native;
using Jint.Native.Error;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Execution;

/// <summary>
/// Turns what a script threw into a <see cref="JailScriptException"/>. Reading it can run getters, so it happens under the
/// call's limits.
/// </summary>
internal static class ThrownValues
{
    private const int MaxMessageLength = 8192;
    private const int MaxNameLength = 128;

    public static JailScriptException Describe(Call call, JsValue thrown, in SourceLocation location, bool endsCall = true)
    {
        var frames = thrown is JsError error ? ErrorStack.FramesOf(error) : "";
        if (frames.Length == 0) frames = StackTraces.Frame("", location).TrimEnd();
        var (line, column) = StackTraces.PositionIn(frames, call.Settings.FileName);
        var name = TextOf(call, thrown, "name", MaxNameLength) ?? "Error";
        var message = TextOf(call, thrown, "message", MaxMessageLength) ?? LogFormat.Of(call, [thrown], MaxMessageLength);
        return new(name, endsCall ? call.Host.Explain(message) : message, frames, HostCause(thrown)) { Line = line, Column = column };
    }

    /// <summary>For an exception that left Jint outside any statement, such as an error in a queued microtask.</summary>
    public static Exception DescribeEscaped(Call call, Exception escaped)
    {
        try
        {
            var error = call.AsScriptError(escaped);
            return Describe(call, error.Error, error.Location);
        }
        catch (Exception e) when (e is JintException or InsufficientExecutionStackException)
        {
            return new JailScriptException("Error", "The script threw a value that could not be read.", "");
        }
    }

    private static string? TextOf(Call call, JsValue thrown, string property, int maxLength)
    {
        try
        {
            if (thrown is not ObjectInstance owner || owner.Get(property) is not JsString text) return null;
            return text.Length > maxLength ? string.Concat(text.ToString().AsSpan(0, maxLength), "…") : text.ToString();
        }
        catch (JavaScriptException) when (!call.IsStopped)
        {
            return null;
        }
    }

    /// <summary>A script may wrap a host's error as the <c>cause</c> of its own.</summary>
    private static Exception? HostCause(JsValue? thrown)
    {
        for (var depth = 0; depth < 8 && thrown is ErrorInstance error; depth++)
        {
            if (error.HostException is { } cause) return cause;
            thrown = error.GetOwnProperty("cause").Value;
        }

        return null;
    }
}
