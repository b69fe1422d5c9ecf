using System.Text.Json;

namespace Jailed.Tests.Modules;

internal static class Scripts
{
    /// <summary>With room for a busy machine, since these tests are not about time.</summary>
    public static JailOptions Patient { get; } = new() { SyncTimeout = TimeSpan.FromSeconds(20) };

    public static async Task<string> JsonOf(string source, JailOptions options, params object[] arguments) =>
        await JsonOf(JailedFunction.Compile(source, null, options), arguments);

    public static async Task<string> JsonOf(JailedFunction function, params object[] arguments) =>
        JsonSerializer.Serialize(await function.InvokeAsync(arguments), Relaxed).Replace('"', '\'');

    public static async Task<T> Fails<T>(string source, JailOptions options, params object[] arguments) =>
        Assert.IsType<T>((await JailedFunction.Compile(source, null, options).RunAsync(arguments)).Error);

    private static JsonSerializerOptions Relaxed { get; } = new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
}
