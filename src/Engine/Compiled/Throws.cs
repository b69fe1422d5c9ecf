using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>A value on its way to a <c>catch</c> or a <c>finally</c>, and where it was thrown.</summary>
internal sealed record Raised(JsValue Value, Acornima.SourceLocation Location);

/// <summary><c>throw</c>, <c>catch</c> and <c>finally</c>. Within one function a <c>throw</c> is a jump, with no exception.</summary>
internal static class Throws
{
    public static Raised Begin(JsValue value, Frame frame, int site) => new(value, frame.Reach(site).Node.Location);

    public static JsValue ValueOf(Raised raised) => raised.Value;

    public static Exception ToException(Raised raised, Frame frame) =>
        new JavaScriptException(raised.Value).SetJavaScriptCallstack(frame.Engine, raised.Location);

    /// <summary>Some of Jint's operations have no engine at hand, and leave it to the nearest statement to make their error.</summary>
    public static Raised Catch(JintException exception, Frame frame)
    {
        var position = frame.Engine._lastSyntaxElement?.Location ?? default;
        if (exception is JavaScriptException script) return new(script.Error, script.Location == default ? position : script.Location);
        var constructor = exception switch
        {
            TypeErrorException => frame.Realm.Intrinsics.TypeError,
            RangeErrorException => frame.Realm.Intrinsics.RangeError,
            SyntaxErrorException => frame.Realm.Intrinsics.SyntaxError,
            _ => null,
        };
        if (constructor is null) ExceptionDispatchInfo.Throw(exception);
        return new(constructor.Construct(exception.Message), position);
    }

    /// <summary>Leaves all that was entered since a <c>try</c>. After a stop it throws, so that no handler runs.</summary>
    public static void Recover(OpenIterator? openBefore, int firstSlot, Frame frame)
    {
        frame.Tick();
        while (frame.Iterator != openBefore)
        {
            OpenIterator.CloseAfterError(frame);
            frame.Tick();
        }

        frame.Slots.AsSpan(firstSlot..frame.Closure.Code.SlotCount).Clear();
    }

    /// <summary>For an error that leaves a function which has iterators to close, or that is no script's error yet.</summary>
    public static Exception Escape(JintException exception, Frame frame)
    {
        var raised = Catch(exception, frame);
        Recover(null, frame.Closure.Code.SlotCount, frame);
        return ToException(raised, frame);
    }

    [DoesNotReturn]
    public static void WrongOperand(Frame frame, Site site, string expected)
    {
        ErrorWording.OnOperand(frame.Engine, site.Node);
        Throw.TypeError(frame.Realm, $"The value is not {expected}");
    }
}
