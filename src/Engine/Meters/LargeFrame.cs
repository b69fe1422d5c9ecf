using Jint.Native;

namespace Jailed.Engines;

/// <summary>A method takes its whole frame before its first instruction, so a large one is checked for from outside.</summary>
internal static class LargeFrame
{
    /// <summary>A smaller frame fits into the reserve that every call leaves.</summary>
    private const int LeastBytes = 24 << 10;

    public static Func<Frame, JsValue> Guard(Func<Frame, JsValue> body, int bytes) => bytes < LeastBytes ? body : frame =>
    {
        MeteredEngine.Of(frame.Engine)!.EnsureStack(bytes);
        return body(frame);
    };
}
