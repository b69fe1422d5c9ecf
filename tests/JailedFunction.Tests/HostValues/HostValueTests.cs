using System.Text.Encodings.Web;
using System.Text.Json;

namespace Jailed.Tests.HostValues;

/// <summary>Every test here takes its options from <see cref="Options"/>, so that a subclass runs it in a worker too.</summary>
public abstract class HostValueTests
{
    private static readonly JsonSerializerOptions Plain = new(JsonSerializerDefaults.Web) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    protected virtual JailOptions Options => new() { SyncTimeout = TimeSpan.FromSeconds(30), Workers = Workers };

    protected virtual JailWorkerPool Workers => null;

    protected Task<object> Run(string source, params object[] args) => JailedFunction.Compile(source, null, Options).InvokeAsync(args);

    protected Task<T> Run<T>(string source, params object[] args) => JailedFunction.Compile(source, null, Options).InvokeAsync<T>(args);

    protected static Task<object> RunWith(JailOptions options, string source, params object[] args) => JailedFunction.Compile(source, null, options).InvokeAsync(args);

    /// <summary>Runs with one global, named <c>host</c>.</summary>
    protected Task<object> Call(string source, object host, JailOptions options = null) =>
        JailedFunction.Compile(source, ["host"], options ?? Options).InvokeAsync(null, new { host });

    protected Task<object> Write(string source, params object[] args) => RunWith(Options with { ReadOnlyArguments = false }, source, args);

    /// <summary>Compares what <c>JSON.stringify</c> gives for a value, written with single quotes.</summary>
    protected async Task Shows(string expected, object value, JailOptions options = null) =>
        Assert.Equal(expected, ((string)await RunWith(options ?? Options, "x => JSON.stringify(x)", [value]))?.Replace('"', '\''));

    protected static async Task<JailScriptException> Throws(Task call, params string[] mentions)
    {
        var error = await Assert.ThrowsAsync<JailScriptException>(() => call);
        Assert.All(mentions, mention => Assert.Contains(mention, error.Message));
        return error;
    }

    /// <summary>Compares as JSON, written with single quotes.</summary>
    protected static async Task Gives(string expected, Task<object> call) => Assert.Equal(expected, JsonSerializer.Serialize(await call, Plain).Replace('"', '\''));

    protected static async Task<JailScriptException> ThrowsTypeError(Task call, params string[] mentions)
    {
        var error = await Throws(call, mentions);
        Assert.Equal("TypeError", error.Name);
        return error;
    }

    protected static async Task Stops(JailErrorKind kind, Task call) => Assert.Equal(kind, (await Assert.ThrowsAnyAsync<JailException>(() => call)).Kind);

    protected static async Task<JailConversionException> FailsAt(string path, Task call)
    {
        var error = await Assert.ThrowsAsync<JailConversionException>(() => call);
        Assert.Equal(path, error.Path);
        Assert.StartsWith(path + " ", error.Message);
        return error;
    }

    /// <summary>Gives a lambda or a method its natural delegate type, where C# will not.</summary>
    protected static Delegate Fn(Delegate function) => function;

    protected static JsonElement Json(string text) => JsonElement.Parse(text.Replace('\'', '"'));
}
