using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Error;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>Small tools for building Node-like modules.</summary>
internal static class ScriptValues
{
    private const int MaxListLength = 4096;

    public static void Define(this Sandbox sandbox, ObjectInstance target, string name, Func<JsValue[], JsValue> body) =>
        target.CreateDataProperty(name, sandbox.Function(name, (_, arguments) => body(arguments)));

    /// <summary>Adds a method to the prototype of <see cref="SlotObject"/>s.</summary>
    public static void DefineMethod(this Sandbox sandbox, ObjectInstance prototype, JsValue name, Func<SlotObject, JsValue[], JsValue> body)
    {
        var method = sandbox.Function(name.ToString(), (self, arguments) =>
            body(
                self is SlotObject owner && ReferenceEquals(owner.Kind, prototype) ? owner : throw sandbox.TypeError("Illegal invocation"),
                arguments));
        prototype.FastSetProperty(name, new PropertyDescriptor(method, PropertyFlag.NonEnumerable));
    }

    public static JavaScriptException CodedError(this Sandbox sandbox, ErrorConstructor type, string code, string message)
    {
        sandbox.Reserve(message.Length * 2.0);
        var error = new JavaScriptException(type, message);
        ((ObjectInstance)error.Error).CreateDataProperty("code", code);
        return error;
    }

    public static JavaScriptException BadArgument(this Sandbox sandbox, string message) =>
        sandbox.CodedError(sandbox.Intrinsics.TypeError, "ERR_INVALID_ARG_TYPE", message);

    public static string Text(this Sandbox sandbox, JsValue value, string what) =>
        value.IsString() ? value.ToString() : throw sandbox.BadArgument($"{what} must be a string.");

    /// <summary>A property of an options argument, which may be missing.</summary>
    public static JsValue Option(this JsValue options, string name) =>
        options is ObjectInstance given ? given.Get(name) : JsValue.Undefined;

    public static bool IsOn(this JsValue options, string name) => TypeConverter.ToBoolean(options.Option(name));

    public static IEnumerable<JsValue> Items(this Sandbox sandbox, ObjectInstance list, string what)
    {
        var length = TypeConverter.ToLength(list.Get("length"));
        if (length > MaxListLength) throw sandbox.RangeError($"{what} may have at most {MaxListLength} items.");
        for (var index = 0; index < (int)length; index++)
        {
            sandbox.Poll();
            yield return list.Get(index);
        }
    }
}

/// <summary>An object with one hidden value.</summary>
internal sealed class SlotObject : ObjectInstance
{
    public SlotObject(ObjectInstance prototype, JsValue slot) : base(prototype.Engine) =>
        (this.StoredPrototype, Kind, Slot) = (prototype, prototype, slot);

    /// <summary>The prototype that it was made with.</summary>
    public ObjectInstance Kind { get; }

    public JsValue Slot { get; set; }
}
