using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Guards <c>JSON.parse</c>. Jint parses, and the walk for a reviver is ours, because a reviver can make it endless.</summary>
internal static class JsonReader
{
    public static JsValue Parse(Guard guard, JsValue self, JsValue[] arguments)
    {
        var text = TypeConverter.ToString(arguments.At(0));
        var reviver = arguments.At(1) is { TakesCalls: true } given ? given : null;

        // Below this, even the worst text stays within the overshoot that the limit allows anyway.
        if (text.Length > guard.Sandbox.Settings.MemoryLimit / 256) guard.Sandbox.Reserve(BytesFor(text) * (reviver is null ? 1 : 2));
        if (reviver is null) return guard.CallOriginal(self, text);

        var parsed = JsonSource.Parse(guard.Engine, text);
        var root = new JsObject(guard.Engine);
        root.CreateDataProperty(JsString.Empty, parsed.Value);
        using var pin = new Pin(guard.Sandbox, root);
        return Revive(root, JsString.Empty, parsed.Source);

        JsValue Revive(ObjectInstance holder, JsValue key, JsonSource source)
        {
            guard.Sandbox.Poll();
            guard.Sandbox.EnsureStack();
            var value = holder.Get(key);
            var context = new JsObject(guard.Engine);
            if (value is ObjectInstance container) ReviveMembers(container, source.For(container));
            else if (source.RangeOf(value) is { } range) context.CreateDataProperty("source", text[range]);
            return reviver.CallDirectly(holder, key, value, context);
        }

        void ReviveMembers(ObjectInstance container, JsonSource source)
        {
            if (container.IsAnyArray)
            {
                var length = TypeConverter.ToLength(container.Get(PropertyKeys.Length));
                for (ulong i = 0; i < length; i++) Replace(container, PropertyKeys.OfIndex(i), source.Element(i));
                return;
            }

            foreach (var key in JsonWriter.KeysOf(guard.Sandbox, container)) Replace(container, key, source.Member(key));
        }

        void Replace(ObjectInstance container, JsValue key, JsonSource source)
        {
            if (Revive(container, key, source) is var revived && revived.IsUndefined()) container.Delete(key);
            else container.CreateDataProperty(key, revived);
        }
    }

    /// <summary>A low estimate of the parsed value, from the punctuation outside strings. <c>[{},{}]</c> is forty times its text.</summary>
    private static double BytesFor(ReadOnlySpan<char> text)
    {
        double bytes = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] != '"')
            {
                bytes += text[i] switch { '{' or '[' => 96, ',' => 16, _ => 0 };
                continue;
            }

            var start = i++;
            while (i < text.Length && text[i..].IndexOfAny('"', '\\') is >= 0 and var next && text[i += next] == '\\') i += 2;
            if (i >= text.Length || text[i] != '"') break;

            // Keys are mostly shared.
            bytes += i + 1 < text.Length && text[i + 1] == ':' ? 0 : 32 + 2 * (i - start);
        }

        return bytes;
    }
}
