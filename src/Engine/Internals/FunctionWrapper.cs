using System.Runtime.CompilerServices;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>Stands in for a built-in function, with its name and length. It may pass Jint's fast calls straight on to it.</summary>
internal abstract class FunctionWrapper : Function
{
    protected FunctionWrapper(Engine engine, Realm realm, Function original) : base(engine, realm, null)
    {
        (Original, _prototype) = (original, original._prototype);
        _nameDescriptor = original.GetOwnProperty(CommonProperties.Name);
        _length = original.GetOwnProperty(CommonProperties.Length);
    }

    public Function Original { get; }

    public Realm Realm => _realm;

    /// <summary>Whether a call in the script's text may reach the original without going through <c>Call</c>.</summary>
    protected abstract bool AllowsFastCalls { get; }

    public sealed override FastCallShape GetFastCallShape(int argumentCount) =>
        AllowsFastCalls ? Original.GetFastCallShape(argumentCount) : default;

    public sealed override JsValue CallFast(JsValue thisObject, JsValue arg0, JsValue arg1)
    {
        // Only a call in the script's text comes this way, and that has its own checks.
        try
        {
            return Flatten(Original.CallFast(thisObject, arg0, arg1));
        }
        catch (Exception e) when (e is not JintException)
        {
            throw AsScriptError(e);
        }
    }

    public sealed override JsValue CallFastVariadic(JsValue thisObject, ReadOnlySpan<JsValue> arguments)
    {
        try
        {
            return Original.CallFastVariadic(thisObject, arguments);
        }
        catch (Exception e) when (e is not JintException)
        {
            throw AsScriptError(e);
        }
    }

    protected abstract JavaScriptException AsScriptError(Exception exception);

    protected abstract JsValue CopySlice(JsString slice);

    /// <summary>Lets no lazy slice out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected JsValue Flatten(JsValue result) => result is JsString.SlicedString slice ? CopySlice(slice) : result;
}
