using System.ComponentModel;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Jailed.HostValues;

/// <summary>
/// The text that a type has of its own, by <see cref="IParsable{TSelf}"/> or a <see cref="TypeConverter"/>. No other
/// <c>ToString</c> is used: that of a record prints its hidden members too.
/// </summary>
/// <param name="Format">Runs the host's code.</param>
/// <param name="Parse">The same. Null if a script's text may not become a value.</param>
internal sealed record TextForm(Func<object, string?> Format, Func<string, object?>? Parse)
{
    private static readonly ConditionalWeakTable<Type, StrongBox<TextForm?>> Cache = [];

    public static TextForm? Of(Type type) => Cache.GetValue(type, static type => new(Find(type))).Value;

    private static TextForm? Find(Type type)
    {
        if (TypeNames.IsAnonymous(type)) return null;
        if (KnownTypes.IsXml(type)) return new(XmlOf, null);
        if (type == typeof(Version)) return new(value => value.ToString(), Version.Parse);
        var (parsable, converter) = (ParsableOf(type), ConverterOf(type));
        var format = converter is not null && WritesItself(converter) ? value => Convert(converter, value)
            : parsable is not null || converter is not null ? OwnText(type)
            : null;
        if (format is null) return null;

        // The converters of the framework's classes may open files and load fonts.
        var mayConvert = converter is not null && (type.IsValueType || !TypeNames.IsFramework(type));
        return new(format, parsable == type ? ParserOf(type) : mayConvert ? converter!.ConvertFromInvariantString : null);
    }

    private static string? XmlOf(object node) => node switch
    {
        System.Xml.XmlNode element => element.OuterXml,

        // Indenting it would change its text.
        System.Xml.Linq.XNode element => element.ToString(System.Xml.Linq.SaveOptions.DisableFormatting),
        _ => node.ToString(),
    };

    /// <summary>The type, or the base class that it parses as.</summary>
    private static Type? ParsableOf(Type type) => Generics.ArgumentsOf(type, typeof(IParsable<>))?[0];

    private static TypeConverter? ConverterOf(Type type)
    {
        var converter = TypeDescriptor.GetConverter(type);
        return converter.CanConvertFrom(typeof(string)) && converter.CanConvertTo(typeof(string)) ? converter : null;
    }

    // The base class says that it converts to a string, and calls ToString.
    private static bool WritesItself(TypeConverter converter) => converter.GetType().GetMethods()
        .Any(method => method.Name == nameof(converter.ConvertTo) && method.DeclaringType != typeof(TypeConverter));

    private static string? Convert(TypeConverter converter, object value)
    {
        // An override may still leave strings to its base class.
        var (text, type) = (converter.ConvertToInvariantString(value), value.GetType());
        var isRecordsText = ToStringOf(type).IsDefined(typeof(CompilerGeneratedAttribute))
            && text?.StartsWith(type.Name.Split('`')[0] + " {", StringComparison.Ordinal) == true;
        return isRecordsText ? throw new ScriptVisibleException($"{TypeNames.Of(type)} has no text of its own.") : text;
    }

    private static Func<object, string?>? OwnText(Type type)
    {
        if (type.IsAssignableTo(typeof(IFormattable))) return value => ((IFormattable)value).ToString(null, CultureInfo.InvariantCulture);
        var method = ToStringOf(type);
        var isWritten = method.DeclaringType != typeof(object) && method.DeclaringType != typeof(ValueType)
            && !method.IsDefined(typeof(CompilerGeneratedAttribute));
        return isWritten ? value => value.ToString() : null;
    }

    private static MethodInfo ToStringOf(Type type) => type.GetMethod(nameof(ToString), []) ?? typeof(object).GetMethod(nameof(ToString))!;

    private static Func<string, object?> ParserOf(Type type) => typeof(TextForm)
        .GetMethod(nameof(ParseAs), BindingFlags.NonPublic | BindingFlags.Static)!
        .MakeGenericMethod(type)
        .CreateDelegate<Func<string, object?>>();

    private static object? ParseAs<T>(string text) where T : IParsable<T> => T.Parse(text, CultureInfo.InvariantCulture);
}
