using Jailed.Locales;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>The arrays and objects that <c>Intl</c> gives back.</summary>
internal static class IntlResults
{
    extension(Sandbox sandbox)
    {
        public JsArray NewArray(IEnumerable<string> items) => new(sandbox.Engine, [.. items.Select(item => (JsValue)item)]);

        /// <summary>A property whose value is null is left out. The others are strings, integers, booleans or a script's values.</summary>
        public JsObject NewRecord(params ReadOnlySpan<(string Name, object? Value)> properties)
        {
            var record = new JsObject(sandbox.Engine);
            foreach (var (name, value) in properties)
            {
                if (value is not null) record.CreateDataProperty(name, ToScriptValue(value));
            }

            return record;
        }

        public JsArray NewParts(List<Part> parts) => new(sandbox.Engine, [.. parts.Select(part => sandbox.NewPart(part))]);

        private JsObject NewPart(Part part) =>
            sandbox.NewRecord(("type", part.Type), ("value", part.Value), ("source", part.Source), ("unit", part.Unit));
    }

    public static string Joined(this List<Part> parts) => string.Concat(parts.Select(part => part.Value));

    private static JsValue ToScriptValue(object value) => value switch
    {
        string text => text,
        int number => number,
        bool flag => flag,
        _ => (JsValue)value,
    };
}
