using System.Buffers;
using System.Text;
using System.Text.Json;
using Jailed.Rewriter;

namespace Jailed.Npm;

/// <summary>
/// Turns TypeScript into JavaScript of the same length, in a Node process with bounded time and memory. What it gives is
/// checked like any other source, so the jail does not rely on it.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class TypeEraser(PackageCache cache, JailPackageOptions packageOptions)
{
    private const string Job = "erase the types of TypeScript";
    private const string UnclosedString = "Unterminated string literal.";
    private const int MaxParallel = 2;
    private const int MaxMebibytes = 512;
    private const int MaxSeconds = 5;
    private readonly SemaphoreSlim _turns = new(MaxParallel);

    public async Task<string> EraseAsync(string source, JailOptions options, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (RewriteRules.LengthProblem(source, options.MaxSourceLength) is { } tooLong)
        {
            throw Refusal(source, DiagnosticCodes.SourceTooLong, new Mistake(tooLong, 0, 0));
        }

        if (FindHalfCharacter(source) is { } half) throw Refusal(source, DiagnosticCodes.SyntaxError, half);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(packageOptions.InstallTimeout);
        try
        {
            return await FindOrEraseAsync(source, options.Form, deadline.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new JailDependencyException($"Could not {Job} within InstallTimeout, which is {packageOptions.InstallTimeout}.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new JailDependencyException($"Could not {Job}: the cache folder cannot be used.", e);
        }
    }

    /// <summary>UTF-8 has no form for a lone surrogate, so one would come back as another character.</summary>
    private static Mistake? FindHalfCharacter(string source)
    {
        for (int at = 0, length; at < source.Length; at += length)
        {
            if (Rune.DecodeFromUtf16(source.AsSpan(at), out _, out length) == OperationStatus.Done) continue;
            return new($"This is half of a character. Write it as \\u{(int)source[at]:X4}.", at, at + 1);
        }

        return null;
    }

    private static JailCompileException Refusal(string source, string code, params Mistake[] mistakes)
    {
        var diagnostics = new Diagnostics(source, origin: 0);
        foreach (var mistake in mistakes) diagnostics.Add(code, mistake);
        return new(diagnostics.InSourceOrder());
    }

    private static JailCompileException Refusal(string source, Result result) => result switch
    {
        { SyntaxError: { } error } => Refusal(source, DiagnosticCodes.SyntaxError, Explain(source, error)),
        { Unerasable: { } parts } => Refusal(source, DiagnosticCodes.NotErasable, parts),
        { IsTooDeep: true } => Refusal(source, DiagnosticCodes.NestedTooDeeply, new Mistake("The source is nested too deeply.", 0, 0)),
        _ => Refusal(
            source,
            DiagnosticCodes.TooComplex,
            new Mistake($"The source is too complex: erasing its types may take {MaxSeconds} seconds and {MaxMebibytes} MiB.", 0, 0)),
    };

    private static Mistake Explain(string source, Mistake error)
    {
        // The comments are not known here, and a fence after the start of one could be inside it.
        var firstComment = source.IndexOf("/*", StringComparison.Ordinal);
        var fence = MarkdownFences.Find(source, firstComment < 0 ? [] : [(firstComment, source.Length)]);
        var at = Math.Clamp(error.Start, 0, source.Length);
        return fence ?? StrayCharacters.At(source, at) ?? (error.Message == UnclosedString ? ClosingQuote(source, at) : null) ?? error;
    }

    /// <summary>TypeScript reports a string that is not closed at the end of its line.</summary>
    private static Mistake? ClosingQuote(string source, int end)
    {
        var start = source.AsSpan(..end).LastIndexOfAny('"', '\'', '\n');
        return start < 0 ? null : StrayCharacters.ClosingQuote(source, start, end);
    }

    private async Task<string> FindOrEraseAsync(string source, JailSourceForm form, CancellationToken token)
    {
        var key = PackageCache.KeyOf(source, form);
        if (cache.Find(key)?.Erasure?.ApplyTo(source) is { } known)
        {
            cache.MarkUsed(key);
            return known;
        }

        await _turns.WaitAsync(token).ConfigureAwait(false);
        try
        {
            var result = await RunAsync(source, form, token).ConfigureAwait(false);
            var erased = result.Erased ?? throw Refusal(source, result);
            if (erased.Length != source.Length) throw new JailDependencyException($"Could not {Job}: the eraser moved the text.");
            cache.Store(key, JailBundle.Empty.With(TypeErasure.Of(source, erased)));
            return erased;
        }
        finally
        {
            _turns.Release();
        }
    }

    private async Task<Result> RunAsync(string source, JailSourceForm form, CancellationToken token)
    {
        var tools = new NodeTools(packageOptions, Job);
        var script = await PinnedTool.Eraser.InstallAsync(cache, packageOptions, token).ConfigureAwait(false);
        using var folder = cache.NewDraft();
        var job = new
        {
            source,
            isExpression = form == JailSourceForm.Expression,
            milliseconds = MaxSeconds * 1000,
            maxProblems = Diagnostics.MaxCount,
        };
        await File.WriteAllTextAsync(folder.PathOf("job.json"), JsonSerializer.Serialize(job), token).ConfigureAwait(false);
        if (await tools.NodeAsync(folder, [$"--max-old-space-size={MaxMebibytes}", script], token).ConfigureAwait(false) is { } failure)
        {
            return failure.Errors.Contains("heap out of memory", StringComparison.Ordinal)
                ? new()
                : throw new JailDependencyException($"Could not {Job}: the eraser failed.", failure.AsException());
        }

        var json = await File.ReadAllTextAsync(folder.PathOf("result.json"), token).ConfigureAwait(false);
        return JsonSerializer.Deserialize<Result>(json, JsonSerializerOptions.Web)!;
    }

    /// <summary>What erase.mjs found. With nothing set, it ran out of time or memory.</summary>
    private sealed record Result(string? Erased = null, Mistake? SyntaxError = null, Mistake[]? Unerasable = null, bool IsTooDeep = false);
}
