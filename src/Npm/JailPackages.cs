using System.Collections.Concurrent;
using Jailed.Execution;
using Jailed.Npm;
using Jailed.Rewriter;

namespace Jailed;

/// <summary>
/// Installs and bundles the npm packages that functions require, and erases TypeScript's types. Thread-safe: keep one for the life
/// of the host.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
public sealed class JailPackages
{
    private const int MaxSpecifiers = 64;
    private const int MaxParallelInstalls = 2;
    private readonly JailPackageOptions _options;
    private readonly AllowList _allowList;
    private readonly PackageCache _cache;
    private readonly TypeEraser _eraser;
    private readonly SemaphoreSlim _installTurns = new(MaxParallelInstalls);
    private readonly ConcurrentDictionary<string, WeakReference<JailBundle>> _inUse = [];

    /// <summary>Checks the options. It touches no file and starts nothing.</summary>
    /// <exception cref="ArgumentException">An option is not valid.</exception>
    public JailPackages(JailPackageOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(options.InstallTimeout, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.InstallTimeout, TimeSpan.FromDays(1));
        ArgumentOutOfRangeException.ThrowIfNegative(options.MaxCacheSize);
        if (options.Registry is not (null or { IsAbsoluteUri: true, Scheme: "http" or "https" }))
        {
            throw new ArgumentException("Registry must be an http or https URL.", nameof(options));
        }

        (_options, _allowList, _cache) = (options, new(options.Allowed, options.AllowAny), new(options.CacheFolder, options.MaxCacheSize));
        _eraser = new(_cache, options);
    }

    /// <summary>
    /// As <see cref="JailedFunction.Compile"/>, with the function's packages as <see cref="JailOptions.Bundle"/>. The source is
    /// TypeScript if <see cref="JailOptions.FileName"/> ends in <c>.ts</c>, <c>.mts</c> or <c>.cts</c>.
    /// </summary>
    /// <exception cref="JailCompileException">The source was refused.</exception>
    /// <exception cref="JailDependencyException">A package is not allowed, was not found or could not be installed.</exception>
    public async Task<JailedFunction> CompileAsync(
        string source, IEnumerable<string>? globalNames = null, JailOptions? options = null, CancellationToken cancellationToken = default)
    {
        string[] names = [.. globalNames ?? []];
        var bundle = await BundleAsync(source, names, options, cancellationToken).ConfigureAwait(false);
        return JailedFunction.Compile(source, names, (options ?? new()) with { Bundle = bundle });
    }

    /// <summary>
    /// The bundle of the packages that a function requires, from the cache if it is there. It is empty if the function requires
    /// none. For a source that <see cref="JailOptions.FileName"/> names as TypeScript, it also has the erased text.
    /// </summary>
    /// <exception cref="JailCompileException">The source was refused.</exception>
    /// <exception cref="JailDependencyException">A package is not allowed, was not found or could not be installed.</exception>
    public async Task<JailBundle> BundleAsync(
        string source, IEnumerable<string>? globalNames = null, JailOptions? options = null, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        options = (options ?? new()) with { Bundle = null };
        var erased = TypeErasure.IsTypeScript(options.FileName)
            ? await EraseTypesAsync(source, options, cancellationToken).ConfigureAwait(false)
            : null;
        var analyzed = JailedFunction.Analyze(erased ?? source, globalNames, options);
        var bundle = await BundleAsync(analyzed, cancellationToken).ConfigureAwait(false);
        return erased is null ? bundle : bundle.With(TypeErasure.Of(source, erased));
    }

    /// <summary>
    /// A TypeScript source as JavaScript, which compiles with no Node. Spaces stand for its types, so every line and column is
    /// kept. The types are not checked.
    /// </summary>
    /// <param name="source">The TypeScript.</param>
    /// <param name="options">Gives its <see cref="JailOptions.Form"/> and <see cref="JailOptions.MaxSourceLength"/>.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="JailCompileException">It is not valid TypeScript, or has syntax that cannot be erased.</exception>
    /// <exception cref="JailDependencyException">Node is missing, or the eraser could not be installed.</exception>
    public Task<string> EraseTypesAsync(string source, JailOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        OptionChecks.Validate(options ??= OptionChecks.Defaults);
        return _eraser.EraseAsync(source, options, cancellationToken);
    }

    /// <summary>Removes the cached bundles and tools, so that ranges are resolved afresh. Compiled functions keep working.</summary>
    public void ClearCache()
    {
        _inUse.Clear();
        _cache.Clear();
    }

    private async Task<JailBundle> BundleAsync(CheckedSource analyzed, CancellationToken cancellationToken)
    {
        analyzed.ThrowIfRefused();
        var (requests, settings) = (analyzed.Analysis.Requests, analyzed.Settings);
        var packages = requests.DistinctBy(request => request.Specifier)
            .ToLookup(request => ModuleChecks.IsPackage(request.Specifier, settings));
        if (ModuleChecks.Check([.. packages[false]], settings) is [var problem, ..]) throw At(problem.Span, new(problem.Message));
        if (packages[true].Count() > MaxSpecifiers)
        {
            throw new JailDependencyException($"A function may require at most {MaxSpecifiers} modules from packages.");
        }

        var imported = requests.Where(request => request.IsImport).Select(request => request.Specifier);
        var plan = BundlePlan.For(packages[true].Select(Admit), imported.Where(specifier => ModuleChecks.IsPackage(specifier, settings)));
        if (plan.Entries.Count == 0) return JailBundle.Empty;
        try
        {
            var key = PackageCache.KeyOf(plan, _options);
            return Find(key) ?? await InstallAsync(plan, key, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new JailDependencyException($"Could not install {plan}: the cache folder cannot be used.", e);
        }
    }

    private PackageRequest Admit(ModuleRequest request)
    {
        try
        {
            return _allowList.Admit(PackageRequest.Parse(request.Specifier));
        }
        catch (JailDependencyException e)
        {
            At(request.Span, e);
            throw;
        }
    }

    private static JailDependencyException At(JailSpan span, JailDependencyException error)
    {
        (error.Line, error.Column) = (span.Line, span.Column);
        return error;
    }

    private async Task<JailBundle> InstallAsync(BundlePlan plan, string key, CancellationToken cancellationToken)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(_options.InstallTimeout);
        try
        {
            await _installTurns.WaitAsync(deadline.Token).ConfigureAwait(false);
            try
            {
                if (Find(key) is { } madeMeanwhile) return madeMeanwhile;
                var bundle = await new BundleBuilder(plan, _allowList, _cache, _options, deadline.Token).BuildAsync().ConfigureAwait(false);
                _cache.Store(key, bundle);
                return Share(key, bundle);
            }
            finally
            {
                _installTurns.Release();
            }
        }
        catch (OperationCanceledException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new JailDependencyException($"Could not install {plan} within InstallTimeout, which is {_options.InstallTimeout}.");
        }
    }

    private JailBundle? Find(string key)
    {
        var bundle = _inUse.TryGetValue(key, out var shared) && shared.TryGetTarget(out var held) ? held
            : _cache.Find(key) is { } stored ? Share(key, stored) : null;
        if (bundle is not null) _cache.MarkUsed(key);
        return bundle;
    }

    /// <summary>Functions with the same packages get the same instance, and so share its parse.</summary>
    private JailBundle Share(string key, JailBundle bundle)
    {
        foreach (var gone in _inUse.Where(entry => !entry.Value.TryGetTarget(out _))) _inUse.TryRemove(gone);
        _inUse[key] = new(bundle);
        return bundle;
    }
}
