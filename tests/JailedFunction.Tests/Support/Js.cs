using Jint;

namespace Jailed.Tests.Support;

/// <summary>Runs a function jailed, or on plain Jint for comparison.</summary>
internal static class Js
{
    /// <summary>So much time that a busy machine fails no test.</summary>
    public static readonly JailOptions Patient = new() { SyncTimeout = TimeSpan.FromSeconds(30) };

    public static Task<JailResult> Run(string source, JailOptions options = null) => JailedFunction.Compile(source, options: options ?? Patient).RunAsync();

    public static Task<object> Value(string source, JailOptions options = null) => JailedFunction.Create(source, options: options ?? Patient)();

    public static async Task<T> Error<T>(string source, JailOptions options = null) => Assert.IsType<T>((await Run(source, options)).Error);

    public static string Plain(string source) => new Engine(options => options.Strict().LocalTimeZone(TimeZoneInfo.Utc)).Evaluate($"({source})()").UnwrapIfPromise().ToString();

    /// <summary>A function that gives the expression's value or error, and the effects noted with <c>see</c>, as one string.</summary>
    public static string Observing(string expression) => $$"""
        async () => {
          const seen = [], see = (label, value) => (seen.push(label), value);
          const spy = (label, value) => ({ valueOf: () => see(label, value), toString: () => see(label, value) });
          let result;
          try { result = await ({{expression}}) } catch (e) { result = e instanceof Error ? e.name : e }
          return JSON.stringify([result, seen], (_, v) => typeof v === 'bigint' || v === undefined || v !== v || Object.is(v, -0) ? `<${Object.is(v, -0) ? '-0' : v}>` : v);
        }
        """;
}
