using Jailed.Engines;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Reads a native's arguments. Nothing is converted, so no script code runs and bytes stay where they are.</summary>
internal static class NativeArguments
{
    extension(Sandbox sandbox)
    {
        /// <summary>The bytes of an <c>ArrayBuffer</c> or of a view. They are not a copy.</summary>
        public Span<byte> BytesAt(JsValue[] arguments, int index) => ByteWindow.Of(arguments.At(index)) is { } window
            ? window.Bytes
            : throw sandbox.BadArgument("The data must be an ArrayBuffer or a view of one.");

        public string TextAt(JsValue[] arguments, int index) => sandbox.Text(arguments.At(index), "The argument");

        public int IntegerAt(JsValue[] arguments, int index, int least = 0, int most = int.MaxValue) =>
            arguments.At(index) is JsNumber { Value: var number } && double.IsInteger(number) && number >= least && number <= most
                ? (int)number
                : throw sandbox.RangeError($"The argument must be a whole number from {least} to {most}.");
    }
}
