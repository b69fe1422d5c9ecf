using Jailed.Engines;
using Jailed.Globals;
using Jailed.HostValues;
using Jint;

namespace Jailed.Execution;

/// <summary>A function with its settings, its declared globals and its modules: all that its calls share.</summary>
internal sealed class CompiledFunction : ISharedBetweenCalls
{
    public CompiledFunction(CheckedSource source, HostServices services)
    {
        source.ThrowIfRefused();
        if (source.ModuleDiagnostics is [var first, ..])
        {
            throw new JailDependencyException(first.Message) { Line = first.Span.Line, Column = first.Span.Column };
        }

        (Settings, Services, Policy) = (source.Settings, services, source.Policy);
        Serializer = services.SerializerOptions is { } options ? Serializer.For(options) : null;
        Globals = new(source.GlobalNames);
        EngineOptions = EngineSetup.For(Settings, services.TimeProvider);
        Modules = ModuleSet.Link(source.Analysis.Requests, Settings);
        Prepared = new(source.Text, source.Rules, source.Analysis, Settings.FileName);
        Prepared.FormFor(Settings.LimitsSteps());
    }

    public Settings Settings { get; }

    public HostServices Services { get; }

    public Serializer? Serializer { get; }

    public GlobalPolicy Policy { get; }

    public DeclaredGlobals Globals { get; }

    public Options EngineOptions { get; }

    public ModuleSet Modules { get; }

    public PreparedFunction Prepared { get; }
}
