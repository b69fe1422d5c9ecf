using Jailed.Capabilities;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;

namespace Jailed.Globals;

/// <summary>The options of <c>execFileSync</c> and <c>execSync</c>. A timeout or a buffer size of 0 means none.</summary>
internal sealed record ProgramOptions(string? Encoding, byte[] Input, int Timeout, int MaxBuffer, int KillSignal, StandardStreams Ignored)
{
    private static readonly string[] NeverAllowed = ["shell", "cwd", "env", "uid", "gid", "argv0"];
    private static readonly StandardStreams[] Streams = [StandardStreams.Input, StandardStreams.Output, StandardStreams.Errors];

    public static ProgramOptions Read(Sandbox sandbox, ByteCodec codec, JsValue given)
    {
        var options = sandbox.OptionsOrEncoding(given);
        if (NeverAllowed.FirstOrDefault(name => options.Option(name).IsGiven()) is { } refused)
        {
            throw sandbox.Stop(new JailPermissionException($"The option '{refused}' of child_process is never allowed."));
        }

        sandbox.RefuseOptions(options, "signal", "detached", "windowsVerbatimArguments");

        // A program never gets a window, so there is only the value to check.
        sandbox.Switch(options, "windowsHide");
        var encoding = codec.EncodingIn(options);
        var timeout = sandbox.Amount(options, "timeout") ?? 0;
        var maxBuffer = MaxBufferIn(sandbox, options.Option("maxBuffer"));
        var signal = SignalIn(sandbox, options.Option("killSignal"));
        var ignored = IgnoredBy(sandbox, options.Option("stdio"));
        var input = options.Option("input");
        return input.IsGiven()
            ? new(encoding, codec.ToBytes(input, encoding, "The input"), timeout, maxBuffer, signal, ignored & ~StandardStreams.Input)
            : new(encoding, [], timeout, maxBuffer, signal, ignored);
    }

    private static int MaxBufferIn(Sandbox sandbox, JsValue value)
    {
        if (value.IsNullish) return 0;
        var size = value.IsNumber() ? value.AsNumber() : double.NaN;
        if (size is not >= 0) throw sandbox.OutOfRange("The option 'maxBuffer' must be a number that is not negative.");
        return size == 0 ? 0 : (int)Math.Clamp(size, 1, int.MaxValue);
    }

    private static int SignalIn(Sandbox sandbox, JsValue value)
    {
        if (value.IsNullish) return Signals.Terminate;
        if (!value.IsString() && !value.IsNumber()) throw sandbox.BadArgument("The option 'killSignal' must be a string or a number.");
        var number = value.IsString() ? Signals.NumberOf(value.ToString()) : value.AsNumber();
        if (double.IsInteger(number) && Signals.CanSend((int)number)) return (int)number;
        throw sandbox.CodedError(sandbox.Intrinsics.TypeError, "ERR_UNKNOWN_SIGNAL", "The option 'killSignal' names no usable signal.");
    }

    private static StandardStreams IgnoredBy(Sandbox sandbox, JsValue stdio)
    {
        if (stdio is not ObjectInstance list || !list.IsAnyArray) return IsIgnore(sandbox, stdio) ? StandardStreams.All : default;
        var ignored = StandardStreams.None;
        foreach (var (index, item) in sandbox.Items(list, "The option 'stdio'").Index())
        {
            if (index >= Streams.Length) throw sandbox.BadValue("The option 'stdio' may have at most three items.");
            if (IsIgnore(sandbox, item)) ignored |= Streams[index];
        }

        return ignored;
    }

    private static bool IsIgnore(Sandbox sandbox, JsValue choice)
    {
        if (choice.IsNullish) return false;
        return (choice.IsString() ? choice.ToString() : null) switch
        {
            "pipe" => false,
            "ignore" => true,
            _ => throw sandbox.BadValue("The option 'stdio' takes only 'pipe' and 'ignore': a program cannot share the host's streams."),
        };
    }
}
