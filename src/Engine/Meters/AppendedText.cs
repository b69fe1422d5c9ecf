using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>
/// The result of <c>+=</c>: the start of a buffer that only ever grows at its end, so that appending copies nothing and no
/// string changes. Jint's own is changed in place, even after a property or a pattern has taken it.
/// </summary>
internal sealed class AppendedText : JsString
{
    /// <summary>Copying less than this is cheaper than a buffer.</summary>
    private const int LeastLength = 64;

    /// <summary>From this length on, a copy polls first, and a string that was copied lets go of its buffer.</summary>
    private const int LongLength = 16 << 10;

    private readonly int _length;
    private Buffer? _buffer;

    private AppendedText(Buffer buffer) : base(null!, InternalTypes.String) => (_buffer, _length) = (buffer, buffer.Used);

    public override int Length => _length;

    public override char this[int index] => Characters[index];

    private ReadOnlySpan<char> Characters => _buffer is null ? _value : _buffer.Characters.AsSpan(0, _length);

    public static void Install()
    {
        Hooks.Append = (text, realm, piece) => Append(text, realm, piece);
        Hooks.AppendInPlace = Hooks.Append;
    }

    private static JsString Append(JsString text, Realm realm, string piece)
    {
        var length = (long)text.Length + piece.Length;
        if (length < LeastLength) return Create(text.ToString() + piece);
        ThrowIfLengthExceeded(realm, length);
        var buffer = (text as AppendedText)?._buffer;
        if (buffer is null || buffer.Used != text.Length || buffer.Characters.Length < length) buffer = CopyOf(text, length);
        buffer.Add(piece);
        return new AppendedText(buffer);
    }

    public override string ToString()
    {
        if (_value is not null) return _value;

        // One built-in can use thousands of these strings, each for the first time.
        if (_length >= LongLength) ScriptThread.Current.Running?.Poll();
        _value = new(Characters);
        if (_length >= LongLength) _buffer = null;
        return _value;
    }

    private static Buffer CopyOf(JsString text, long needed)
    {
        var spare = Math.Max(needed / 2, LeastLength);
        if (needed >= LongLength && ScriptThread.Current.Running?.Call is { } call)
        {
            // Spare room alone must not pass the limit.
            var left = call.Settings.MemoryLimit / sizeof(char) - needed;
            call.Reserve(left < 0 ? sizeof(char) * needed : 0);
            spare = Math.Min(spare, left / 4);
        }

        var capacity = (int)Math.Min(needed + spare, MaxLength);
        var buffer = new Buffer(GC.AllocateUninitializedArray<char>(capacity));
        buffer.Add(text is AppendedText appended ? appended.Characters : text.ToString());
        return buffer;
    }

    private sealed class Buffer(char[] characters)
    {
        public char[] Characters { get; } = characters;

        public int Used { get; private set; }

        public void Add(ReadOnlySpan<char> piece)
        {
            piece.CopyTo(Characters.AsSpan(Used));
            Used += piece.Length;
        }
    }
}
