namespace Jailed.Capabilities;

/// <summary>A checked request to run a listed program. A timeout or a buffer size of 0 means none.</summary>
internal sealed record ProgramRequest(string Path, IReadOnlyList<string> Arguments)
{
    private static readonly string[] InheritedNames = ["PATH", "SystemRoot"];

    public byte[] Input { get; init; } = [];

    public int Timeout { get; init; }

    public int MaxBuffer { get; init; }

    public int KillSignal { get; init; } = Signals.Terminate;

    public StandardStreams Ignored { get; init; }

    /// <summary>The whole environment of a program, which holds none of the host's secrets.</summary>
    public static IEnumerable<(string Name, string Value)> Variables()
    {
        foreach (var name in InheritedNames)
        {
            if (Environment.GetEnvironmentVariable(name) is { } value) yield return (name, value);
        }
    }

    public static ProgramRequest From(CapabilityRequest request, Func<string, string> grantedPathOf)
    {
        if (request.Arguments is not [var program, var timeout, var maxBuffer, var signal, var ignored, ..]) throw RequestWords.Malformed();
        var checkedRequest = new ProgramRequest(grantedPathOf(program), [.. request.Arguments.Skip(5)])
        {
            Input = request.Data,
            Timeout = RequestWords.Number(timeout),
            MaxBuffer = RequestWords.Number(maxBuffer),
            KillSignal = RequestWords.Number(signal),
            Ignored = (StandardStreams)RequestWords.Number(ignored, (int)StandardStreams.All),
        };
        if (!Signals.CanSend(checkedRequest.KillSignal)) throw RequestWords.Malformed();
        return checkedRequest.Arguments.Any(argument => argument.Contains('\0'))
            ? throw EarlyReplyException.Failed("ERR_INVALID_ARG_VALUE", "An argument must not hold a null character.")
            : checkedRequest;
    }
}
