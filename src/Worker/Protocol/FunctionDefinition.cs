using System.Globalization;
using Jailed.Execution;

namespace Jailed.Workers;

/// <summary>A function's source and options, as a worker needs them. Permissions, the logger and the clock stay in the host.</summary>
internal sealed class FunctionDefinition
{
    private static long _lastId;

    private readonly string _source;
    private readonly IReadOnlyList<string> _globalNames;
    private readonly JailOptions _options;
    private readonly KeyValuePair<string, string>[] _modules;
    private readonly JailBundle? _bundle;

    public FunctionDefinition(CheckedSource source)
    {
        (_source, _globalNames, _options) = (source.Text, source.GlobalNames, source.Options);
        (_modules, _bundle) = source.Analysis.Requests.Count == 0 ? ([], null) : (_options.Modules?.ToArray() ?? [], _options.Bundle);
        UsedGlobals = [.. source.Analysis.Globals.Where(source.Policy.IsDeclared)];
    }

    public long Id { get; } = Interlocked.Increment(ref _lastId);

    /// <summary>The declared globals that the source names. No other is read.</summary>
    public string[] UsedGlobals { get; }

    public int SourceLength => _source.Length;

    /// <summary>The sources that other functions may have too.</summary>
    public IEnumerable<string> SharedTexts => _modules.Select(module => module.Value).Concat(_bundle is null ? [] : [_bundle.Code]);

    public static (string Source, string[] GlobalNames, JailOptions Options) Read(Message message, Func<Message, string> readShared, TimeProvider hostClock)
    {
        var (source, globalNames) = (message.ReadText(), message.ReadTexts());
        return (source, globalNames, new()
        {
            Timeout = new(message.ReadLong()),
            SyncTimeout = new(message.ReadLong()),
            MemoryLimit = message.ReadLong(),
            MaxSteps = message.ReadOptional(),
            MaxCallDepth = (int?)message.ReadOptional(),
            FileName = message.ReadText(),
            Syntax = (JailSyntax)message.ReadLong(),
            MaxSourceLength = message.ReadInt(),
            MaxNestingDepth = message.ReadInt(),
            MaxResultSize = message.ReadLong(),
            MaxLogLength = message.ReadInt(),
            MaxTimers = message.ReadInt(),
            MaxPendingHostCalls = message.ReadInt(),
            RandomSeed = (int?)message.ReadOptional(),
            TimeProvider = message.ReadBool() ? TimeProvider.System : hostClock,
            TimeZone = message.ReadBool() ? TimeZoneInfo.FindSystemTimeZoneById(message.ReadText()) : TimeZoneInfo.FromSerializedString(message.ReadText()),
            Culture = message.ReadText() is { Length: > 0 } culture ? CultureInfo.GetCultureInfo(culture) : CultureInfo.InvariantCulture,
            BuiltIns = message.ReadBool() ? JailBuiltIns.Default : message.ReadTexts().Aggregate(JailBuiltIns.None, (set, name) => set.With(name, message.ReadTexts())),
            Modules = message.ReadTexts().ToDictionary(name => name, _ => readShared(message)),
            Bundle = message.ReadBool() ? new(message.ReadTexts(), [], message.ReadText(), readShared(message)) : null,
        });
    }

    public void Write(MessageWriter writer, Action<string> writeShared)
    {
        var options = _options;
        writer.Text(_source).Texts(_globalNames)
            .Long(options.Timeout.Ticks).Long(options.SyncTimeout.Ticks).Long(options.MemoryLimit).Optional(options.MaxSteps).Optional(options.MaxCallDepth)
            .Text(options.FileName).Long((long)options.Syntax).Int(options.MaxSourceLength).Int(options.MaxNestingDepth).Long(options.MaxResultSize)
            .Int(options.MaxLogLength).Int(options.MaxTimers).Int(options.MaxPendingHostCalls).Optional(options.RandomSeed)
            .Bool(options.TimeProvider == TimeProvider.System);

        // The serialized form of a system's zone loses some of its rules.
        var zone = options.TimeZone;
        var isSystemZone = TimeZoneInfo.TryFindSystemTimeZoneById(zone.Id, out var known) && known.HasSameRules(zone);
        writer.Bool(isSystemZone).Text(isSystemZone ? zone.Id : zone.ToSerializedString()).Text(options.Culture.Name);

        writer.Bool(options.BuiltIns == JailBuiltIns.Default);
        if (options.BuiltIns != JailBuiltIns.Default)
        {
            writer.Texts(options.BuiltIns.Names);
            foreach (var name in options.BuiltIns.Names) writer.Texts([.. options.BuiltIns.MembersOf(name) ?? Enumerable.Empty<string>()]);
        }

        writer.Texts([.. _modules.Select(module => module.Key)]);
        foreach (var module in _modules) writeShared(module.Value);
        writer.Bool(_bundle is not null);
        if (_bundle is null) return;
        writer.Texts(_bundle.Specifiers).Text(_bundle.Name);
        writeShared(_bundle.Code);
    }
}
