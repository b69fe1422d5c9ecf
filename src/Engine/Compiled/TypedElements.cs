using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jint.Native;
using Jint.Native.TypedArray;

namespace Jailed.Engines;

/// <summary>The items of a typed array over a buffer that cannot change its size. Every access is checked against the bytes.</summary>
internal static class TypedElements
{
    public static bool TryGet(JsTypedArray view, int index, out double number)
    {
        number = 0;
        if (BytesOf(view, index) is not { } bytes) return false;
        switch (view._arrayElementType)
        {
            case TypedArrayElementType.Int8: number = Read<sbyte>(view, bytes, index); return true;
            case TypedArrayElementType.Uint8 or TypedArrayElementType.Uint8C: number = Read<byte>(view, bytes, index); return true;
            case TypedArrayElementType.Int16: number = Read<short>(view, bytes, index); return true;
            case TypedArrayElementType.Uint16: number = Read<ushort>(view, bytes, index); return true;
            case TypedArrayElementType.Int32: number = Read<int>(view, bytes, index); return true;
            case TypedArrayElementType.Uint32: number = Read<uint>(view, bytes, index); return true;
            case TypedArrayElementType.Float32: number = Read<float>(view, bytes, index); return !double.IsNaN(number);
            case TypedArrayElementType.Float64: number = Read<double>(view, bytes, index); return !double.IsNaN(number);
            default: return false;
        }
    }

    /// <summary>NaN may stand for a value that needs converting, so it is left to Jint.</summary>
    public static bool TrySet(JsTypedArray view, int index, double number)
    {
        if (double.IsNaN(number) || view._viewedArrayBuffer._isImmutable || BytesOf(view, index) is not { } bytes) return false;
        return view._arrayElementType switch
        {
            TypedArrayElementType.Int8 or TypedArrayElementType.Uint8 => Write(view, bytes, index, (byte)Values.ToInt(number)),
            TypedArrayElementType.Int16 or TypedArrayElementType.Uint16 => Write(view, bytes, index, (short)Values.ToInt(number)),
            TypedArrayElementType.Int32 or TypedArrayElementType.Uint32 => Write(view, bytes, index, Values.ToInt(number)),
            TypedArrayElementType.Float32 => Write(view, bytes, index, (float)number),
            TypedArrayElementType.Float64 => Write(view, bytes, index, number),
            _ => false,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte[]? BytesOf(JsTypedArray view, int index)
    {
        var buffer = view._viewedArrayBuffer;
        var hasItem = index >= 0 && index < view._arrayLength && view._arrayLength != JsTypedArray.LengthAuto;
        return hasItem && buffer._arrayBufferMaxByteLength is null ? buffer._arrayBufferData : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<T>(JsTypedArray view, byte[] bytes, int index)
        where T : struct => MemoryMarshal.Read<T>(bytes.AsSpan(view._byteOffset + index * Unsafe.SizeOf<T>()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Write<T>(JsTypedArray view, byte[] bytes, int index, T item)
        where T : struct => MemoryMarshal.TryWrite(bytes.AsSpan(view._byteOffset + index * Unsafe.SizeOf<T>()), in item);
}
