using Jint.Native;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>Jint's strings. A result of <c>+</c> is lazy, and takes its memory when it is first used.</summary>
internal static class StringInternals
{
    extension(JsString text)
    {
        public static int GreatestLength => JsString.MaxLength;

        /// <summary>True for a result of <c>+</c> whose pieces are still apart.</summary>
        public bool IsUnjoined => text is JsString.RopeString { _value: null, _right: not null };

        /// <summary>Of an unjoined string: where <c>AddTail</c> puts its piece.</summary>
        public JsString? Tail => (((JsString.RopeString)text)._right as JsString.RopeString)?._right;

        /// <summary>Throws a <c>RangeError</c> for a length that no string can have.</summary>
        public static void RequireLength(Realm realm, long length) => JsString.ThrowIfLengthExceeded(realm, length);

        /// <summary>Ends an unjoined string with an empty piece, which is read when the pieces are joined.</summary>
        public void AddTail(JsString empty)
        {
            var rope = (JsString.RopeString)text;
            rope._right = new JsString.RopeString(rope._right!, empty, rope._right!.Length);
        }
    }

    extension(JsValue value)
    {
        /// <summary>The specification's ToString, which may run script code. A lazy string stays lazy.</summary>
        public JsString ToScriptString() => TypeConverter.ToJsString(value);
    }

    public static string ToScriptText(this double number) => TypeConverter.ToString(number);
}
