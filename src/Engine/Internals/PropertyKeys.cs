using Jint.Native;
using Jint.Native.Array;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>Keys as Jint makes them. It shares the common ones, and compares by reference first.</summary>
internal static class PropertyKeys
{
    public static JsString Constructor => CommonProperties.Constructor;

    public static JsString LastIndex => JsRegExp.PropertyLastIndex;

    public static JsString Length => CommonProperties.Length;

    public static JsString Message => CommonProperties.Message;

    public static JsString Name => CommonProperties.Name;

    public static JsString Value => CommonProperties.Value;

    /// <summary>An index as a string.</summary>
    public static JsValue OfIndex(ulong index) => JsString.Create(index);

    public static bool IsIndex(JsValue key, out uint index) => ArrayInstance.IsArrayIndex(key, out index);

    public static bool IsIndex(string name, out uint index) => (index = ArrayInstance.ParseArrayIndex(name)) != uint.MaxValue;

    public static JsSymbol NewSymbol(string description) => new(description);
}
