using Jailed.Engines;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>Collects output of unknown length. What it has counts as held, and each piece is reserved before it is made.</summary>
internal sealed class ChargedOutput : IDisposable
{
    private const int PieceSize = 1 << 14;
    private readonly Sandbox _sandbox;
    private readonly int _most;
    private readonly List<byte[]> _pieces = [];
    private int _length;

    public ChargedOutput(Sandbox sandbox, int most)
    {
        (_sandbox, _most) = (sandbox, most);
        sandbox.Pinned.Push(_pieces);
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _most - _length)
        {
            var message = $"Cannot create a Buffer larger than {_most} bytes";
            throw _sandbox.CodedError(_sandbox.Intrinsics.RangeErrorConstructor, "ERR_BUFFER_TOO_LARGE", message);
        }

        while (!bytes.IsEmpty)
        {
            var used = _length % PieceSize;
            if (used == 0)
            {
                _sandbox.Reserve(PieceSize);
                _pieces.Add(new byte[PieceSize]);
            }

            var count = Math.Min(bytes.Length, PieceSize - used);
            bytes[..count].CopyTo(_pieces[^1].AsSpan(used));
            bytes = bytes[count..];
            _length += count;
        }
    }

    public JsValue ToBytes()
    {
        var result = _sandbox.NewZeros(_length, out var rest);
        foreach (var piece in _pieces)
        {
            var count = Math.Min(rest.Length, PieceSize);
            piece.AsSpan(0, count).CopyTo(rest);
            rest = rest[count..];
        }

        return result;
    }

    public void Dispose() => _sandbox.Pinned.Pop();
}
