using Jailed.Engines;
using Jailed.Locales;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Reads and checks an options argument. A script can see each read, so their order is the standard's.</summary>
internal readonly struct OptionReader(Sandbox sandbox, ObjectInstance? options)
{
    public Sandbox Sandbox => sandbox;

    /// <summary>The older classes take a primitive too. <c>localeMatcher</c> is only checked, since both matchers are one here.</summary>
    public static OptionReader Of(Sandbox sandbox, JsValue options, bool takesPrimitives, bool readsMatcher = true)
    {
        if (options.IsUndefined()) return new(sandbox, null);
        var isAccepted = options is ObjectInstance || (takesPrimitives && !options.IsNull());
        if (!isAccepted) throw sandbox.TypeError("The options must be an object");
        var reader = new OptionReader(sandbox, TypeConverter.ToObject(sandbox.Realm, options));
        if (readsMatcher) reader.ReadMatcher();
        return reader;
    }

    public void ReadMatcher() => Choice("localeMatcher", "lookup", "best fit");

    /// <summary>Null for undefined.</summary>
    public JsValue? Value(string name) => options?.Get(name) is { } value and not JsUndefined ? value : null;

    public bool? Flag(string name) => Value(name) is { } value ? TypeConverter.ToBoolean(value) : null;

    public string? Text(string name) => Value(name) is { } value ? IntlLimits.Word(sandbox, value) : null;

    public string? Choice(string name, params ReadOnlySpan<string> choices) => Text(name) is { } text ? Choose(name, text, choices) : null;

    public string Choose(string name, string text, params ReadOnlySpan<string> choices) => choices.IndexOf(text) is >= 0 and var index
        ? choices[index]
        : throw sandbox.RangeError($"Value {text} out of range for the option {name}. It may be {string.Join(", ", choices!)}.");

    /// <summary>An option that stands for a keyword of the locale, in its preferred spelling.</summary>
    public string? Keyword(string name, string key) => Text(name) is not { } text ? null
        : LanguageTag.IsValue(text) ? IntlInternals.CanonicalValue(key, text)
        : throw sandbox.RangeError($"Invalid {name} : {text}");

    public int? Integer(string name, int least, int most) => Integer(name, Value(name), least, most);

    public int? Integer(string name, JsValue? value, int least, int most)
    {
        if (value is null) return null;
        var number = NumberArguments.ReadRounded(sandbox, value);
        return number >= least && number <= most
            ? (int)number
            : throw sandbox.RangeError($"{name} value is out of range. It may be from {least} to {most}.");
    }
}
