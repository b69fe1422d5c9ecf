using System.ComponentModel;
using System.Globalization;
using System.Net;
using System.Text.Json.Serialization;

namespace Jailed.Tests.HostValues;

public sealed class TextFormTestsInProcess : TextFormTests;

public abstract class TextFormTests : HostValueTests
{
    [Fact]
    public Task A_value_gives_its_own_text_and_keeps_its_members() => Gives(
        "['a-1','#7','v1.2','192.0.2.1','a-1,#7','a-1',7,2,['text']]",
        Run("(sku, id, v, ip) => [String(sku), `${id}`, 'v' + v, ip.toString(), [sku, id].join(), sku.text, id.number, v.minor, Object.keys(sku)]",
            new Sku("a-1"), new OrderId(7), new Version(1, 2), IPAddress.Parse("192.0.2.1")));

    [Fact]
    public async Task Text_converts_back()
    {
        Assert.Equal(new(new("a-1"), new(7), new(1, 2)), await Run<Line>("() => ({ sku: 'a-1', id: '#7', version: '1.2' })"));
        Assert.Equal(new("b"), await Run<Sku>("() => ({ text: 'b' })"));
        Assert.Equal("#7", await Run<string>("id => id", new OrderId(7)));
        await Gives("8", Call("() => host('#8')", Fn((OrderId id) => id.Number)));
    }

    [Fact]
    public async Task Text_that_does_not_parse_is_an_error_without_the_hosts_message()
    {
        var error = await FailsAt("result[0]", Run<Sku[]>("() => ['']"));
        Assert.Contains("Sku", error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }

    [Fact]
    public Task No_other_ToString_is_called() => Gives(
        "['[object Object]','[object Object]','[object Object]']",
        Run("(...values) => values.map(String)", new User("secret"), new Chatty(), new Token("secret")));

    [Fact]
    public async Task A_converter_that_leaves_text_to_a_records_ToString_does_not_print_it()
    {
        var error = await Throws(Run("x => `${x}`", new Lazy("secret")), "no text of its own");
        Assert.DoesNotContain("secret", error.Message);
    }

    private sealed record Line(Sku Sku, OrderId Id, Version Version);

    private sealed record User([property: JsonIgnore] string Password);

    private sealed class Chatty
    {
        public override string ToString() => "secret";
    }

    private readonly record struct Sku(string Text) : IParsable<Sku>
    {
        public static Sku Parse(string text, IFormatProvider provider) => text == "" ? throw new FormatException("secret") : new(text);

        public static bool TryParse(string text, IFormatProvider provider, out Sku result) => (result = new(text)).Text != "";

        public override string ToString() => Text;
    }

    /// <summary>It parses, but its ToString is the compiler's.</summary>
    private sealed record Token([property: JsonIgnore] string Secret) : IParsable<Token>
    {
        public static Token Parse(string text, IFormatProvider provider) => new(text);

        public static bool TryParse(string text, IFormatProvider provider, out Token result) => (result = new(text)).Secret != "";
    }

    [TypeConverter(typeof(OrderIdConverter))]
    private sealed record OrderId(int Number);

    [TypeConverter(typeof(LazyConverter))]
    private sealed record Lazy([property: JsonIgnore] string Secret);

    private class LazyConverter : TypeConverter
    {
        public override bool CanConvertFrom(ITypeDescriptorContext context, Type source) => source == typeof(string);

        public override object ConvertTo(ITypeDescriptorContext context, CultureInfo culture, object value, Type target) =>
            value is OrderId id ? $"#{id.Number}" : base.ConvertTo(context, culture, value, target);
    }

    private sealed class OrderIdConverter : LazyConverter
    {
        public override object ConvertFrom(ITypeDescriptorContext context, CultureInfo culture, object value) =>
            new OrderId(int.Parse(((string)value)[1..], culture));
    }
}
