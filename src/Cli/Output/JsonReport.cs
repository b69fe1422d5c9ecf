using Members = System.Collections.Generic.Dictionary<string, object?>;

namespace Jailed.Cli;

/// <summary>A failure as <c>--json</c> shows it. One that the command line found by itself has no <paramref name="Error"/>.</summary>
internal sealed record Failure(string Kind, string Message, JailException? Error = null)
{
    public static Failure Of(JailException error) => new(error.Kind.ToString().ToLowerInvariant(), error.Message, error);
}

/// <summary>The one line that <c>--json</c> prints.</summary>
internal static class JsonReport
{
    /// <exception cref="NotJsonException">The value has no JSON form. Nothing was written.</exception>
    public static void WriteSuccess(TextWriter output, JailResult result) => Write(output, true, "value", result.Value, result);

    public static void WriteFailure(TextWriter output, Failure failure, JailResult? result = null)
    {
        var error = new Members { ["kind"] = failure.Kind };
        var script = failure.Error as JailScriptException;
        Add("name", script?.Name);
        Add("message", failure.Message);
        Add("line", failure.Error?.Line);
        Add("column", failure.Error?.Column);
        Add("stack", script?.ScriptStack);
        Add("limit", (failure.Error as JailLimitException)?.Limit);
        Add("diagnostics", (failure.Error as JailCompileException)?.Diagnostics.Select(Describe));
        Write(output, false, "error", error, result);

        void Add(string name, object? value)
        {
            if (value is not null) error[name] = value;
        }
    }

    public static void WriteChecks(TextWriter output, IReadOnlyList<(SourceFile File, IReadOnlyList<JailDiagnostic> Diagnostics)> checks)
    {
        var files = checks.Select(check => new Members
        {
            ["file"] = check.File.Name,
            ["diagnostics"] = check.Diagnostics.Select(Describe),
        });
        output.WriteLine(JsonText.Of(new Members { ["ok"] = checks.All(check => check.Diagnostics.Count == 0), ["files"] = files }));
    }

    private static void Write(TextWriter output, bool ok, string name, object? outcome, JailResult? result)
    {
        // Converted on its own, so that a path in a message starts at the result.
        var json = JsonText.Of(outcome);
        var logs =
            (result?.Logs ?? []).Select(log => new Members { ["level"] = log.Level.ToString().ToLowerInvariant(), ["text"] = log.Text });
        output.Write($"{{\"ok\":{JsonText.Of(ok)},\"{name}\":");
        output.Write(json);
        output.WriteLine($",\"logs\":{JsonText.Of(logs)},\"profile\":{JsonText.Of(result is null ? [] : Describe(result.Profile))}}}");
    }

    private static Members Describe(JailDiagnostic diagnostic) => new()
    {
        ["code"] = diagnostic.Code,
        ["message"] = diagnostic.Message,
        ["line"] = diagnostic.Span.Line,
        ["column"] = diagnostic.Span.Column,
        ["length"] = diagnostic.Span.Length,
        ["suggestion"] = diagnostic.Suggestion,
    };

    private static Members Describe(JailProfile profile) => new()
    {
        ["wallMs"] = profile.WallTime.TotalMilliseconds,
        ["setupMs"] = profile.SetupTime.TotalMilliseconds,
        ["waitMs"] = profile.WaitTime.TotalMilliseconds,
        ["resultMs"] = profile.ResultTime.TotalMilliseconds,
        ["cpuMs"] = profile.CpuTime.TotalMilliseconds,
        ["allocatedBytes"] = profile.AllocatedBytes,
        ["steps"] = profile.Steps,
    };
}
