using Jint.Native;
using Jint.Native.TypedArray;

namespace Jailed.Engines;

/// <summary>The part of a buffer that a value shows. The buffer may have shrunk or been detached since the value was made.</summary>
internal readonly record struct ByteWindow(JsArrayBuffer Buffer, long Offset, long Length)
{
    /// <summary>The bytes that are still there.</summary>
    public Span<byte> Bytes => Offset > Buffer.ByteLength ? [] : RequireBytes();

    /// <summary>Null unless the value is an <c>ArrayBuffer</c>, a typed array or a <c>DataView</c>.</summary>
    public static ByteWindow? Of(JsValue value) => value switch
    {
        JsArrayBuffer buffer => new(buffer, 0, buffer.ByteLength),
        JsTypedArray view => new(view.Buffer, view._byteOffset, (long)view.Length * view.ElementSize),
        JsDataView view => new(view._viewedArrayBuffer!, view._byteOffset, view._byteLength),
        _ => null,
    };

    /// <summary>The same, but throws <see cref="ArgumentOutOfRangeException"/> if the buffer now ends before the window starts.</summary>
    public Span<byte> RequireBytes()
    {
        var rest = Buffer.Data.AsSpan((int)Offset);
        return rest[..(int)Math.Min(Length, rest.Length)];
    }
}

/// <summary>The storage of buffers and typed arrays.</summary>
internal static class BufferInternals
{
    extension(JsArrayBuffer buffer)
    {
        /// <summary>Null once it is detached.</summary>
        public byte[]? Data => buffer._arrayBufferData;

        public int ByteLength => buffer._arrayBufferData?.Length ?? 0;

        public bool IsImmutable => buffer.IsImmutableBuffer;
    }

    extension(JsTypedArray view)
    {
        public JsArrayBuffer Buffer => view._viewedArrayBuffer;

        public int ByteOffset => view._byteOffset;

        public int ElementSize => view._arrayElementType.GetElementSize();

        /// <summary>Such as <c>Uint8Array</c>.</summary>
        public string TypeName => view._arrayElementType.GetTypedArrayName();
    }

    extension(TypedArrayConstructor type)
    {
        public int ElementSize => type._arrayElementType.GetElementSize();

        public bool HasElementsOf(JsTypedArray view) => view._arrayElementType == type._arrayElementType;
    }
}
