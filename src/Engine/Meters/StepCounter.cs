using Jint;
using Jint.Native;
using Jint.Native.Function;

namespace Jailed.Engines;

/// <summary>
/// Counts steps for rewritten code, which takes them in batches and counts each batch down in a local of its wrapper.
/// A batch is a single step where each one must be looked at.
/// </summary>
internal sealed class StepCounter(MeteredEngine call, bool isShared)
{
    private const int Batch = 4096;
    private readonly List<(Jint.Runtime.Environments.Environment Scope, Key Name)> _counters = [];
    private long _granted;

    /// <summary>The steps taken: those granted, less those that the wrappers still have.</summary>
    public long Taken =>
        _granted - _counters.Sum(counter => Math.Max(0, (long)counter.Scope.GetBindingValue(counter.Name, true).AsNumber()));

    /// <summary>Finds the counter in the scope that a wrapper's function closed over.</summary>
    public void Watch(Function function, string counterName)
    {
        Key name = counterName;
        var scope = function._environment;
        while (scope is not null && !scope.HasBinding(name)) scope = scope._outerEnv;
        if (scope is not null) _counters.Add((scope, name));
    }

    /// <summary>Counts the step that found its batch empty, and returns the next batch.</summary>
    /// <param name="stackNeeded">The stack that deeply nested code needs beyond Jint's own reserve, or 0.</param>
    public JsValue Grant(int stackNeeded)
    {
        var settings = call.Settings;
        call.Poll();
        if (_granted >= settings.MaxSteps)
        {
            throw call.StopAtLimit(
                JailErrorKind.Steps, nameof(Settings.MaxSteps), $"The script took more than its MaxSteps of {settings.MaxSteps} steps.");
        }

        if (call.Engine.CallDepth > settings.MaxCallDepth)
        {
            throw call.StopAtLimit(
                JailErrorKind.Depth,
                nameof(Settings.MaxCallDepth),
                $"The script's calls nest deeper than its MaxCallDepth of {settings.MaxCallDepth}.");
        }

        if (stackNeeded > 0) call.EnsureStack(stackNeeded);

        // Modules have counters of their own, and steps left in one of them would make the limit inexact.
        var isSingle = stackNeeded > 0 || settings.MaxCallDepth is not null || (isShared && settings.MaxSteps is not null);
        var batch = isSingle ? 0 : (int)Math.Min(Batch, (settings.MaxSteps ?? long.MaxValue) - _granted - 1);
        _granted += batch + 1;
        return JsNumber.Create(batch);
    }
}
