using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Jailed.HostValues;

/// <summary>
/// Has the serializer write or read one value, as the only property of a holder. That is the way to apply a property's own
/// converter without applying it to all else. Both directions run the host's code.
/// </summary>
internal sealed class JsonSlot
{
    public const string Name = "value";

    private readonly JsonTypeInfo<Holder> _holder;

    public JsonSlot(JsonSerializerOptions options, Type type, JsonConverter? converter = null, JsonNumberHandling? numbers = null)
    {
        (Type, _holder) = (type, JsonTypeInfo.CreateJsonTypeInfo<Holder>(options));
        (_holder.CreateObject, _holder.NumberHandling) = (() => new(), numbers);
        var property = _holder.CreateJsonPropertyInfo(type, Name);
        (property.Get, property.Set) = (holder => ((Holder)holder).Value, (holder, value) => ((Holder)holder).Value = value);
        (property.CustomConverter, property.ShouldSerialize) = (converter, (_, _) => true);
        _holder.Properties.Add(property);
    }

    public Type Type { get; }

    /// <summary>The JSON of the holder, or null if it is longer than <paramref name="most"/> bytes.</summary>
    public ReadOnlyMemory<byte>? Write(object? value, long most)
    {
        var buffer = new BoundedBuffer(most);
        try
        {
            using var writer = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
            JsonSerializer.Serialize(writer, new() { Value = value }, _holder);
        }
        catch (Exception) when (buffer.IsOverfull)
        {
            // A converter may have wrapped it, or swallowed it.
        }

        return buffer.IsOverfull ? null : (ReadOnlyMemory<byte>?)buffer.Written;
    }

    /// <summary>Takes the JSON of the value alone.</summary>
    public object? Read(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize((ReadOnlySpan<byte>)[.. "{\"value\":"u8, .. json, (byte)'}'], _holder)!.Value;

    private sealed class Holder
    {
        public object? Value { get; set; }
    }

    private sealed class BoundedBuffer(long most) : IBufferWriter<byte>
    {
        private readonly ArrayBufferWriter<byte> _bytes = new();

        public bool IsOverfull => _bytes.WrittenCount > most;

        public ReadOnlyMemory<byte> Written => _bytes.WrittenMemory;

        public void Advance(int count) => _bytes.Advance(count);

        public Memory<byte> GetMemory(int sizeHint = 0) =>
            IsOverfull ? throw new InvalidOperationException("The converter's output passes the MemoryLimit.") : _bytes.GetMemory(sizeHint);

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
    }
}
