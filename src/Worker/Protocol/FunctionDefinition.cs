using Jailed.Execution;

namespace Jailed.Workers;

/// <summary>What a worker needs to compile a function.</summary>
/// <param name="Source">The author's text.</param>
/// <param name="GlobalNames">The declared globals.</param>
/// <param name="Settings">Its settings, whole.</param>
/// <param name="HasOwnClock">Whether the time must be asked of the host.</param>
internal sealed record FunctionDefinition(string Source, IReadOnlyList<string> GlobalNames, Settings Settings, bool HasOwnClock)
{
    private static long _lastId;

    public long Id { get; } = Interlocked.Increment(ref _lastId);

    /// <summary>In the host: the declared globals that the source names. No other is read.</summary>
    public string[] UsedGlobals { get; private init; } = [];

    /// <summary>The sources that other functions may have too.</summary>
    public IEnumerable<string> SharedTexts =>
        [.. Settings.Modules?.Values ?? [], .. Settings.Bundle is { } bundle ? [bundle.Code] : (string[])[]];

    public static FunctionDefinition Of(CheckedSource source, HostServices services)
    {
        // The host may change its dictionary later, and a function that names no module needs none.
        var settings = source.Analysis.Requests.Count == 0
            ? source.Settings with { Modules = null, Bundle = null }
            : source.Settings with { Modules = source.Settings.Modules?.ToDictionary() };
        return new(source.Text, source.GlobalNames, settings, services.TimeProvider != TimeProvider.System)
        {
            UsedGlobals = [.. source.Analysis.Globals.Where(source.Policy.IsDeclared)],
        };
    }

    public static FunctionDefinition Read(Message message, Func<string> readShared) =>
        new(message.ReadText(), message.ReadTexts(), SettingsCodec.Read(message, readShared), message.ReadBool());

    public void Write(MessageWriter writer, Action<string> writeShared)
    {
        SettingsCodec.Write(writer.Text(Source).Texts(GlobalNames), Settings, writeShared);
        writer.Bool(HasOwnClock);
    }
}
