using System.Text.Json;

namespace Jailed.Tests.HostValues.Serialized;

public sealed class ConverterLimitTestsInProcess : ConverterLimitTests;

/// <summary>A converter is the host's code.</summary>
public abstract class ConverterLimitTests : HostValueTests
{
    private static readonly object Holder = new { Person = new Person("a") };

    [Fact]
    public async Task Its_exception_stays_private()
    {
        var secret = new InvalidOperationException("secret");
        var options = With((_, _) => throw secret, _ => throw secret);
        await Gives("'The host failed in arguments[0].Person.'", RunWith(options, "h => { try { h.Person } catch (e) { return e.message } }", Holder));
        var error = await Throws(RunWith(options, "p => p", new Person("a")), "The host failed");
        Assert.Same(secret, error.InnerException);
        Assert.DoesNotContain("secret", (await FailsAt("result", JailedFunction.Compile("() => 1", null, options).InvokeAsync<Person>())).Message);
        Assert.DoesNotContain("secret", (await ThrowsTypeError(Call("() => host(1)", Fn((Person person) => 1), options))).Message);
    }

    [Fact]
    public Task It_can_choose_its_message() =>
        Throws(RunWith(With((_, _) => throw new ScriptVisibleException("Ask HR.")), "h => h.Person", Holder), "Ask HR.");

    [Fact]
    public Task Output_without_end_is_stopped()
    {
        static void Forever(Utf8JsonWriter writer, Person _)
        {
            writer.WriteStartArray();
            while (true) writer.WriteStringValue("more");
        }

        return Stops(JailErrorKind.Memory, RunWith(With(Forever), "h => { try { h.Person } catch { return 1 } }", Holder));
    }

    [Theory]
    [InlineData("\"{0}\"")]
    [InlineData("{{\"text\":[\"{0}\"]}}")]
    public async Task Output_counts_for_as_long_as_the_script_keeps_it(string format)
    {
        var json = string.Format(null, format, new string('x', 100_000));
        var options = With((writer, _) => writer.WriteRawValue(json));
        var people = Enumerable.Range(0, 300).Select(index => new Person($"{index}")).ToList();
        await Stops(JailErrorKind.Memory, RunWith(options, "people => { const kept = []; for (const p of people) kept.push(p); return kept.length }", people));
        await Gives("300", RunWith(options, "people => { let n = 0; for (const p of people) n += p ? 1 : 0; return n }", people));
    }

    [Fact]
    public Task Its_time_counts()
    {
        var options = With((writer, _) =>
        {
            Thread.SpinWait(100_000);
            writer.WriteNullValue();
        });
        return Stops(JailErrorKind.Timeout, RunWith(options with { SyncTimeout = TimeSpan.FromMilliseconds(100) }, "h => { for (;;) h.Person }", Holder));
    }

    private JailOptions With(Action<Utf8JsonWriter, Person> write, Func<JsonElement, Person> read = null) =>
        Options with { MemoryLimit = 8 << 20, SerializerOptions = new() { Converters = { new Converter<Person>(write, read) } } };
}
