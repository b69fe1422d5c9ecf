using Jailed.Engines;
using Jailed.HostValues;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Remembers a name that a script read in vain, so that a failed call can give its right spelling.</summary>
internal sealed class MissedNames(HostBridge bridge) : IHoldsHostData
{
    private const int MaxNameLength = 128;

    private string? _hint;
    private HostView? _lastView;
    private string? _lastName;

    public bool MayHaveHint => _hint is not null || _lastView is not null;

    public void Note(HostView view, string name)
    {
        if (name.Length > MaxNameLength || name is "then" or "toJSON") return;
        var shape = view.Source.Shape;
        var right = Spelling(name, view.ActsAsArray ? ["length"] : shape.Members ?? []) ?? Spelling(name, shape.Methods.Keys);
        if (right is not null) _hint = Hint(view, name, right);

        // Keys that vary are listed only if the call fails.
        if (right is null && (shape.Form == HostForm.Dictionary || shape.HasNames)) (_lastView, _lastName) = (view, name);
    }

    /// <summary>The message of a failure, with a sentence more if a name was missed only by its case.</summary>
    public string AddTo(string message)
    {
        if ((_hint ?? HintFromKeys()) is not { } hint) return message;
        return message is [.., '.' or '?' or '!'] or "" ? $"{message} {hint}".TrimStart() : $"{message}. {hint}";
    }

    private static string? Spelling(string name, IEnumerable<string> names)
    {
        foreach (var known in names)
        {
            if (known.Equals(name, StringComparison.OrdinalIgnoreCase) && known != name) return known;
        }

        return null;
    }

    private static string Hint(HostView view, string name, string right) =>
        $"The script read {view.Place}{PathText.Step(name)}, which does not exist. The name is {right.Quoted()}.";

    private IReadOnlyList<string> Candidates(HostCall call, HostObject source) => !source.Shape.HasNames
        ? source.Keys(call)
        : source.Read(call, HostKey.SpellingOf(_lastName!)).Value is string name ? [name] : [];

    private string? HintFromKeys()
    {
        if (_lastView is not { } view) return null;
        try
        {
            var keys = bridge.Gate.Ask(view.Source, Candidates, view.Place);
            return Spelling(_lastName!, keys) is { } right ? Hint(view, _lastName!, right) : null;
        }
        catch (JavaScriptException) when (!bridge.Sandbox.IsStopped)
        {
            return null;
        }
    }
}
