using System.Text;
using Jailed.Engines;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>Builds a string for a built-in, reserving for each piece before it is added.</summary>
internal sealed class TextBuilder : IDisposable
{
    private readonly Sandbox _sandbox;
    private readonly StringBuilder _text = new(64);

    public TextBuilder(Sandbox sandbox) => (_sandbox = sandbox).Pinned.Push(_text);

    public int Length => _text.Length;

    public void Append(char c) => _text.Append(c);

    public void Append(ReadOnlySpan<char> piece)
    {
        if (piece.Length >= 512)
        {
            JsString.RequireLength(_sandbox.Realm, (long)_text.Length + piece.Length);
            _sandbox.Reserve(2.0 * piece.Length);
        }

        _text.Append(piece);
    }

    /// <summary>The copy is not reserved: the builder becomes garbage at once.</summary>
    public JsString Finish()
    {
        _sandbox.Poll();
        return JsString.Create(_text.ToString());
    }

    public void Dispose() => _sandbox.Pinned.Pop();
}
