using Jailed.Execution;
using Jailed.Workers;

namespace Jailed;

/// <summary>
/// One JavaScript function that the host does not trust, checked and compiled once. Any number of threads may call
/// it at the same time, and each call starts from nothing.
/// </summary>
public sealed class JailedFunction
{
    private readonly CompiledFunction _function;
    private readonly WorkerDispatch? _workers;

    private JailedFunction(CheckedSource source, JailOptions options)
    {
        _function = new(source, options.ToServices());
        if (options.Workers is { } pool) _workers = new(pool.Fleet, FunctionDefinition.Of(source, _function.Services));
    }

    /// <summary>The text that runs when steps are counted, with its checkpoints. It is for reading: its form may change.</summary>
    public string RewrittenSource => _function.Prepared.FormFor(countSteps: true).Text;

    /// <summary>Compiles a function, and returns its <see cref="InvokeAsync"/> as a delegate.</summary>
    /// <inheritdoc cref="Compile"/>
    public static JailedDelegate Create(string source, IEnumerable<string>? globalNames = null, JailOptions? options = null) =>
        Compile(source, globalNames, options).InvokeAsync;

    /// <summary>Checks and compiles a function.</summary>
    /// <param name="source">A function, a module that exports one, or what <see cref="JailOptions.Form"/> says.</param>
    /// <param name="globalNames">The names that each call must give a value for.</param>
    /// <param name="options">What the function may use, and its limits.</param>
    /// <exception cref="JailCompileException">The source was refused.</exception>
    /// <exception cref="JailDependencyException">It requires a module that it may not have.</exception>
    /// <exception cref="ArgumentException">An option or a global's name is not valid.</exception>
    /// <exception cref="NotSupportedException">The application was published with Native AOT, or fully trimmed.</exception>
    public static JailedFunction Compile(string source, IEnumerable<string>? globalNames = null, JailOptions? options = null)
    {
        RuntimeSupport.Require();
        options ??= OptionChecks.Defaults;
        return JailTelemetry.Compile(options.FileName, () => new JailedFunction(Analyze(source, globalNames, options), options));
    }

    /// <summary>Returns every reason why <see cref="Compile"/> would refuse a source, in the order of the text.</summary>
    /// <param name="source">The text to check.</param>
    /// <param name="globalNames">The names that the function may use beside the built-ins.</param>
    /// <param name="options">What the function may use.</param>
    /// <exception cref="ArgumentException">An option or a global's name is not valid.</exception>
    public static IReadOnlyList<JailDiagnostic> Check(string source, IEnumerable<string>? globalNames = null, JailOptions? options = null)
    {
        var result = Analyze(source, globalNames, options);
        return [.. result.Analysis.Diagnostics.Concat(result.ModuleDiagnostics).OrderBy(diagnostic => diagnostic.Span.Start)];
    }

    /// <summary>Calls the function, and returns a detached copy of its result.</summary>
    /// <param name="args">The function's arguments.</param>
    /// <param name="globals">A value for each declared global: any object's properties, or a dictionary.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="JailException">The script failed or was stopped.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentException">A global is missing or was not declared, or the source's form takes no arguments.</exception>
    public Task<object?> InvokeAsync(object?[]? args = null, object? globals = null, CancellationToken cancellationToken = default) =>
        ValueOf<object?>(Start(args, globals, null, wantsProfile: false, cancellationToken));

    /// <summary>
    /// Calls the function, and converts its result. A result that does not fit exactly is a
    /// <see cref="JailConversionException"/>.
    /// </summary>
    /// <inheritdoc cref="InvokeAsync"/>
    public Task<T> InvokeAsync<T>(object?[]? args = null, object? globals = null, CancellationToken cancellationToken = default) =>
        ValueOf<T>(Start(args, globals, typeof(T), wantsProfile: false, cancellationToken));

    /// <summary>Calls the function, and returns its value or error with its logs and profile. A failed script does not throw.</summary>
    /// <param name="args">The function's arguments.</param>
    /// <param name="globals">A value for each declared global: any object's properties, or a dictionary.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentException">A global is missing or was not declared, or the source's form takes no arguments.</exception>
    public Task<JailResult> RunAsync(object?[]? args = null, object? globals = null, CancellationToken cancellationToken = default) =>
        ResultOf(Start(args, globals, null, wantsProfile: true, cancellationToken));

    /// <summary>Validates the host's arguments, and runs every pass.</summary>
    internal static CheckedSource Analyze(string source, IEnumerable<string>? globalNames, JailOptions? options)
    {
        ArgumentNullException.ThrowIfNull(source);
        string[] names = [.. globalNames ?? []];
        OptionChecks.Validate(options ??= OptionChecks.Defaults);
        OptionChecks.ValidateNames(names);

        // Too long a source is refused as it is, without the work of hashing it.
        if (source.Length <= options.MaxSourceLength) source = options.Bundle?.Erasure?.ApplyTo(source) ?? source;
        return new(source, names, options.ToSettings());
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

    private ValueTask<CallOutcome> Start(
        object?[]? args, object? globals, Type? resultType, bool wantsProfile, CancellationToken cancellation)
    {
        OptionChecks.ValidateArguments(_function.Settings.Form, args);
        var request = new CallRequest(_function, args ?? [], _function.Globals.Bind(globals), resultType, wantsProfile, cancellation);
        return JailTelemetry.IsObserved ? JailTelemetry.CallAsync(_function.Settings.FileName, request, Dispatch) : Dispatch(request);
    }

    private ValueTask<CallOutcome> Dispatch(CallRequest request) => _workers?.RunAsync(request) ?? CallRunner.RunAsync(request);
}
