using System.Runtime.CompilerServices;
using Jint;
using Jint.Native;
using Jint.Runtime;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Jailed.Engines;

/// <summary>The commonest checkpoints, which compiled code calls only with a value that they could refuse.</summary>
internal static class CheckpointCalls
{
    /// <summary>Between two looks at the limits, strings up to this length add up to little.</summary>
    private const int ShortText = 1024;

    [MethodImpl(NoInlining)]
    public static void Check(JsValue? value, Frame frame, int site)
    {
        if (value is null) return;
        var canBeLarge = value.IsString() ? Unsafe.As<JsString>(value).Length > ShortText : value._type == InternalTypes.BigInt;
        if (canBeLarge) Calls.With1(CheckpointAt(frame, site), JsValue.Undefined, value, frame, site);
    }

    [MethodImpl(NoInlining)]
    public static bool Compare(Mixed left, Mixed right, Frame frame, int site)
    {
        if (IsSimple(left.Boxed) && IsSimple(right.Boxed)) return Operators.Compare(left, right, frame, site);
        return Values.IsTruthy(Calls.With2(CheckpointAt(frame, site), JsValue.Undefined, left.ToValue(), right.ToValue(), frame, site));
    }

    private static bool IsSimple(JsValue? value) => value is null || (value._type & (InternalTypes.Object | InternalTypes.BigInt)) == 0;

    private static JsValue CheckpointAt(Frame frame, int site) => Cell.Borrow(frame.SiteAt(site).Cell, willGiveBack: false, frame);
}
