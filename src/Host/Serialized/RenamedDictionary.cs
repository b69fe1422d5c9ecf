using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Jailed.HostValues;

/// <summary>The dictionaries of a type whose keys the host's JSON API changes, by a policy or a converter.</summary>
internal abstract class RenamedDictionary(DictionaryAccess access, HostType type)
{
    private readonly ObjectShape _shape = type.AsData.Renamed(null, JsonNamingPolicy.CamelCase);

    public Type ValueType => access.ValueType;

    private DictionaryAccess Access => access;

    /// <summary>Null if the keys stay as they are. The API never renames those of a JSON object.</summary>
    public static RenamedDictionary? For(Serializer serializer, HostType type)
    {
        if (DictionaryAccess.EntryTypesOf(type.Type) is not [var key, var value] entry) return null;
        if (value == typeof(JsonNode) || KnownTypes.Is(value, KnownTypes.JToken)) return null;
        var hasRule = key == typeof(string) ? serializer.Options.DictionaryKeyPolicy is not null : serializer.HasConverter(key);
        if (!hasRule && !key.IsEnum) return null;
        return Generics.Create<RenamedDictionary>(typeof(Typed<>), [key], DictionaryAccess.Of(entry), type, serializer.Options);
    }

    public HostObject Open(object dictionary) => new Entries(dictionary, this);

    /// <summary>Runs the host's code.</summary>
    protected abstract Dictionary<string, object> KeysByName(List<object> keys);

    private sealed class Typed<TKey>(DictionaryAccess access, HostType type, JsonSerializerOptions options)
        : RenamedDictionary(access, type)
        where TKey : notnull
    {
        // The keys alone are serialized, each with its position as its value.
        protected override Dictionary<string, object> KeysByName(List<object> keys)
        {
            var (converter, text) = ((JsonConverter<TKey>)options.GetConverter(typeof(TKey)), new ArrayBufferWriter<byte>());
            using (var writer = new Utf8JsonWriter(text))
            {
                writer.WriteStartObject();
                foreach (var (index, key) in keys.Index())
                {
                    converter.WriteAsPropertyName(writer, (TKey)key, options);
                    writer.WriteNumberValue(index);
                }

                writer.WriteEndObject();
            }

            var byName = new Dictionary<string, object>(keys.Count);
            var entries = JsonElement.Parse(text.WrittenSpan).EnumerateObject();
            foreach (var entry in entries) byName[entry.Name] = keys[entry.Value.GetInt32()];
            return byName;
        }
    }

    private sealed class Entries(object target, RenamedDictionary kind) : ReflectedObject(target, kind._shape)
    {
        private Dictionary<string, object>? _keysByName;
        private (int Count, int Changes) _keysAsOf;

        public override bool MayReadAhead(HostCall call, HostKey key) => false;

        public override int Count(HostCall call) => call.Run(Target, kind.Access.Count);

        public override IReadOnlyList<string> Keys(HostCall call) => [.. KeysByName(call).Keys];

        public override bool Has(HostCall call, string name) => KeysByName(call).ContainsKey(name);

        public override Reading Read(HostCall call, HostKey key) =>
            KeysByName(call).TryGetValue(key.Name!, out var own) ? call.Computed(call.Run(own, ValueAt)) : Reading.Missing;

        public override object? Write(HostCall call, HostKey key, object? tree)
        {
            if (!KeysByName(call).TryGetValue(key.Name!, out var own)) return new Refusal("the host renames these keys, so none is added");
            if (call.Run(Target, kind.Access.IsReadOnly)) return new Refusal("the host's dictionary is read-only");
            var value = ToWrite(call, tree, kind.ValueType, call.Run(own, ValueAt));
            if (value is not Mismatch) call.Run(() => kind.Access.Set(Target, own, value));
            return value as Mismatch;
        }

        private object? ValueAt(object key) => kind.Access.TryGet(Target, key, out var value) ? value : Undefined.Value;

        private Dictionary<string, object> KeysByName(HostCall call)
        {
            var now = (Count: Count(call), call.Changes);
            if (_keysByName is not null && _keysAsOf == now) return _keysByName;
            call.Reserve(2.0 * HostDictionary.EntrySize * now.Count);
            _keysAsOf = now;
            return _keysByName = call.Run(Target, source => kind.KeysByName([.. kind.Access.Keys(source).Take(now.Count)]));
        }
    }
}
