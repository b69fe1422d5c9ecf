using System.Runtime.InteropServices;
using System.Text.Json;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>A long string, bytes or a JSON element. It is sent whole and once, however often its owner is.</summary>
internal sealed class Blob(object target, object data, ScriptMemory? memory = null) : HostObject(target, BlobShape)
{
    private const int LongText = 1024;

    private static readonly HostShape BlobShape = new(HostForm.Blob);

    public override ScriptMemory? Memory => memory;

    /// <summary>It throws if a JSON document has been disposed.</summary>
    public long Size => data switch
    {
        string text => 2L * text.Length,
        JsonElement json => JsonMarshal.GetRawUtf8Value(json).Length,
        _ => ((ReadOnlyMemory<byte>)data).Length,
    };

    /// <param name="value">The host's value.</param>
    /// <param name="opened">What its kind has made of it.</param>
    public static Blob? Of(object value, object? opened) => opened switch
    {
        string { Length: >= LongText } or ReadOnlyMemory<byte> => new(value, opened),
        HostJson { Target: var json, Memory: var memory } => new(json, json, memory),
        _ => null,
    };

    public override bool MayReadAhead(HostCall call, HostKey key) => true;

    /// <summary>The data goes as its content, so this only tells whether it can still be read.</summary>
    public override Reading Read(HostCall call, HostKey key) => Reading.Of(Size);

    public void WriteTo(MessageWriter writer) => _ = data switch
    {
        string text => writer.Tag(ValueTag.Text).Text(text),
        JsonElement json => writer.Tag(memory is null ? ValueTag.Json : ValueTag.MadeJson).Bytes(JsonMarshal.GetRawUtf8Value(json)),
        _ => writer.Tag(ValueTag.Bytes).Bytes(((ReadOnlyMemory<byte>)data).Span),
    };
}
