using Jailed.Execution;
using Jailed.Rewriter;
using Jailed.Workers;

namespace Jailed;

/// <summary>
/// One JavaScript function that the host does not trust, checked and compiled once. Any number of threads may call
/// it at the same time, and each call starts from nothing.
/// </summary>
public sealed class JailedFunction
{
    private readonly CompiledFunction _function;

    private JailedFunction(CompiledFunction function) => _function = function;

    /// <summary>The text that runs when steps are counted, with its checkpoints. It is for reading: its form may change.</summary>
    public string RewrittenSource => _function.Prepared.Prepare(countSteps: true);

    /// <summary>Compiles a function, and returns its <see cref="InvokeAsync"/> as a delegate.</summary>
    /// <inheritdoc cref="Compile"/>
    public static JailedDelegate Create(string source, IEnumerable<string>? globalNames = null, JailOptions? options = null) =>
        Compile(source, globalNames, options).InvokeAsync;

    /// <summary>Checks and compiles a function.</summary>
    /// <param name="source">The text of exactly one function.</param>
    /// <param name="globalNames">The names that each call must give a value for.</param>
    /// <param name="options">What the function may use, and its limits.</param>
    /// <exception cref="JailCompileException">The source was refused.</exception>
    /// <exception cref="JailDependencyException">It requires a module that it may not have.</exception>
    /// <exception cref="ArgumentException">An option or a global's name is not valid.</exception>
    /// <exception cref="NotSupportedException">The application was published with Native AOT, or fully trimmed.</exception>
    public static JailedFunction Compile(string source, IEnumerable<string>? globalNames = null, JailOptions? options = null)
    {
        RuntimeSupport.Require();
        return new(JailTelemetry.Compile(options, () => new CompiledFunction(new(source, globalNames, options))));
    }

    /// <summary>Returns every reason why <see cref="Compile"/> would refuse a source, in the order of the text.</summary>
    /// <param name="source">The text to check.</param>
    /// <param name="globalNames">The names that the function may use beside the built-ins.</param>
    /// <param name="options">What the function may use.</param>
    /// <exception cref="ArgumentException">An option or a global's name is not valid.</exception>
    public static IReadOnlyList<JailDiagnostic> Check(string source, IEnumerable<string>? globalNames = null, JailOptions? options = null)
    {
        var result = new CheckedSource(source, globalNames, options);
        return [.. result.Analysis.Diagnostics.Concat(result.ModuleDiagnostics).OrderBy(diagnostic => diagnostic.Span.Start)];
    }

    /// <summary>Calls the function, and returns a detached copy of its result.</summary>
    /// <param name="args">The function's arguments.</param>
    /// <param name="globals">A value for each declared global: any object's properties, or a dictionary.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="JailException">The script failed or was stopped.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentException">A global is missing, or was not declared.</exception>
    public Task<object?> InvokeAsync(object?[]? args = null, object? globals = null, CancellationToken cancellationToken = default) =>
        ValueOf<object?>(Start(args, globals, null, wantsProfile: false, cancellationToken));

    /// <summary>Calls the function, and converts its result. A result that does not fit exactly is a <see cref="JailConversionException"/>.</summary>
    /// <inheritdoc cref="InvokeAsync"/>
    public Task<T> InvokeAsync<T>(object?[]? args = null, object? globals = null, CancellationToken cancellationToken = default) =>
        ValueOf<T>(Start(args, globals, typeof(T), wantsProfile: false, cancellationToken));

    /// <summary>Calls the function, and returns its value or error with its logs and profile. A failed script does not throw.</summary>
    /// <param name="args">The function's arguments.</param>
    /// <param name="globals">A value for each declared global: any object's properties, or a dictionary.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentException">A global is missing, or was not declared.</exception>
    public Task<JailResult> RunAsync(object?[]? args = null, object? globals = null, CancellationToken cancellationToken = default) =>
        ResultOf(Start(args, globals, null, wantsProfile: true, cancellationToken));

    /// <summary>The modules that a source names, whether or not it may have them.</summary>
    internal static IReadOnlyList<ModuleRequest> RequestsOf(string source, IEnumerable<string>? globalNames, JailOptions? options)
    {
        var result = new CheckedSource(source, globalNames, options);
        result.ThrowIfRefused();
        return result.Analysis.Requests;
    }

    private static async Task<T> ValueOf<T>(ValueTask<CallOutcome> call)
    {
        var outcome = await call.ConfigureAwait(false);
        return outcome.Failure is null ? (T)outcome.Value! : throw outcome.Failure;
    }

    private static async Task<JailResult> ResultOf(ValueTask<CallOutcome> call)
    {
        var outcome = await call.ConfigureAwait(false);
        return outcome.Failure is null or JailException
            ? new(outcome.Value, (JailException?)outcome.Failure, outcome.Logs ?? [], outcome.Profile!)
            : throw outcome.Failure;
    }

    private ValueTask<CallOutcome> Start(object?[]? args, object? globals, Type? resultType, bool wantsProfile, CancellationToken cancellation)
    {
        var request = new CallRequest(_function, args ?? [], _function.Globals.Bind(globals), resultType, wantsProfile, cancellation);
        return JailTelemetry.IsObserved ? JailTelemetry.CallAsync(request, Dispatch) : Dispatch(request);
    }

    private static ValueTask<CallOutcome> Dispatch(CallRequest request) =>
        request.Function.Options.Workers is { } workers ? WorkerDispatch.RunAsync(workers.Fleet, request) : CallRunner.RunAsync(request);
}
