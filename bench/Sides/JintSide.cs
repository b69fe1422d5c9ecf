using Jint;
using Jint.Native;

namespace Jailed.Benchmarks.Sides;

/// <summary>A prepared script and a new engine for each call. With limits, they are the nearest that Jint has to our defaults.</summary>
internal sealed class JintSide : Side
{
    private readonly Options _options = new() { Strict = true, ExperimentalFeatures = ExperimentalFeature.TaskInterop };

    public JintSide(bool hasLimits)
    {
        if (!hasLimits) return;
        _options.TimeoutInterval(TimeSpan.FromSeconds(60)).LimitMemory(128 << 20);
        _options.Constraints.StackOverflowGuard = true;
    }

    public override Func<object[], object> Compile(string source)
    {
        var script = Engine.PrepareScript($"({source})", strict: true);
        return arguments =>
        {
            var engine = new Engine(_options);
            return engine.Call(engine.Evaluate(script), Array.ConvertAll(arguments, argument => JsValue.FromObject(engine, argument))).UnwrapIfPromise().ToObject();
        };
    }
}
