using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>What the natives of cryptography and compression give and throw.</summary>
internal static class NativeResults
{
    extension(Sandbox sandbox)
    {
        /// <summary>A <c>Uint8Array</c> for a native to fill in place. It must be pinned across any poll.</summary>
        public JsTypedArray NewZeros(int length, out Span<byte> bytes)
        {
            sandbox.Reserve(length);
            sandbox.GuardConstructor("Uint8Array");
            var array = (JsTypedArray)sandbox.Intrinsics.Uint8Array.Construct([length], sandbox.Intrinsics.Uint8Array);
            bytes = sandbox.BytesAt([array], 0);
            return array;
        }

        public JavaScriptException Failed(string code, string message) => sandbox.CodedError(sandbox.Intrinsics.Error, code, message);

        public JavaScriptException NotSupported(string what) => sandbox.Failed("ERR_NOT_SUPPORTED", $"{what} is not supported here.");
    }
}
