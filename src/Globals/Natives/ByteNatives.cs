using System.Text;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>What <c>Buffer</c> does to many bytes at once. Encodings have the names that <see cref="ByteCodec"/> prefers.</summary>
internal static class ByteNatives
{
    public static NativeModule Create(Sandbox sandbox)
    {
        var codec = new ByteCodec(sandbox);
        return new(sandbox)
        {
            { "encode", given => sandbox.NewBytes(codec.Encode(sandbox.TextAt(given, 0), sandbox.TextAt(given, 1))) },
            { "decode", given => codec.Decode(sandbox.BytesAt(given, 0), sandbox.TextAt(given, 1)) },
            { "utf8Length", given => Encoding.UTF8.GetByteCount(sandbox.TextAt(given, 0)) },
            { "compare", given => Math.Sign(sandbox.BytesAt(given, 0).SequenceCompareTo(sandbox.BytesAt(given, 1))) },
            { "find", given => Find(sandbox, given) },
        };
    }

    /// <summary>Takes the bytes, what to find, the first place to try, and whether to go backwards from there.</summary>
    private static int Find(Sandbox sandbox, JsValue[] given)
    {
        ReadOnlySpan<byte> bytes = sandbox.BytesAt(given, 0), wanted = sandbox.BytesAt(given, 1);
        var (at, step) = (sandbox.IntegerAt(given, 2), TypeConverter.ToBoolean(given.At(3)) ? -1 : 1);
        if (wanted.IsEmpty) return Math.Min(at, bytes.Length);

        // The framework's search for several bytes can take quadratic time with no poll.
        var starts = bytes[..Math.Max(0, bytes.Length - wanted.Length + 1)];
        for (at = step > 0 ? at : Math.Min(at, starts.Length - 1); at >= 0 && at < starts.Length; at += step)
        {
            sandbox.Poll();
            var found = step > 0 ? starts[at..].IndexOf(wanted[0]) : starts[..(at + 1)].LastIndexOf(wanted[0]);
            if (found < 0) break;
            at = step > 0 ? at + found : found;
            if (bytes[at..].StartsWith(wanted)) return at;
        }

        return -1;
    }
}
