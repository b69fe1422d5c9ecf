using System.Globalization;
using Jailed.Capabilities;
using Jailed.Engines;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Node's <c>child_process</c>, with <c>execFileSync</c> and <c>execSync</c>.</summary>
internal sealed class ChildProcessModule
{
    private const int ErrorTextInMessage = 2000;
    private readonly Sandbox _sandbox;
    private readonly CapabilityGate _gate;
    private readonly ByteCodec _codec;

    public ChildProcessModule(Sandbox sandbox, CapabilityGate gate)
    {
        (_sandbox, _gate, _codec, Exports) = (sandbox, gate, new(sandbox), new(sandbox.Engine));
        sandbox.Define(Exports, "execFileSync", ExecFile);
        sandbox.Define(Exports, "execSync", Exec);
        foreach (var name in new[] { "exec", "execFile", "fork", "spawn", "spawnSync" })
        {
            sandbox.Define(Exports, name, _ => throw Refuse(
                $"child_process.{name} is never allowed. Use execFileSync, "
                + "with a program that the host lists in Permissions.Programs (--allow-run)."));
        }
    }

    public JsObject Exports { get; }

    private JsValue ExecFile(JsValue[] arguments)
    {
        var program = _sandbox.Text(arguments.At(0), "The program");
        if (arguments.At(1).IsNullish) return Run(program, [], arguments.At(2));
        if (arguments.At(1) is not ObjectInstance second) throw _sandbox.BadArgument("The arguments must be an array.");
        return second.IsAnyArray
            ? Run(program, [.. _sandbox.Items(second, "The arguments").Select(item => TypeConverter.ToString(item))], arguments.At(2))
            : Run(program, [], second);
    }

    private JsValue Exec(JsValue[] arguments)
    {
        var command = _sandbox.Text(arguments.At(0), "The command");
        if (command.Length > CommandWords.MaxLength)
        {
            throw _sandbox.RangeError($"A command may have at most {CommandWords.MaxLength} characters.");
        }

        var words = CommandWords.Split(command)
            ?? throw Refuse(
                $"The command {command.Quoted()} needs a shell, which is never allowed. "
                + "Pass the program and its arguments to execFileSync.");
        return words is [var program, .. var rest]
            ? Run(program, rest, arguments.At(1))
            : throw _sandbox.BadArgument("The command is empty.");
    }

    private JsValue Run(string program, List<string> words, JsValue given)
    {
        var options = ProgramOptions.Read(_sandbox, _codec, given);
        string[] settings = [options.Timeout.Word(), options.MaxBuffer.Word(), options.KillSignal.Word(), ((int)options.Ignored).Word()];
        var request = new CapabilityRequest(Operation.Run, [program, .. settings, .. words], options.Input);
        return _gate.Wait(new(request, reply => Finish(program, reply, options)));
    }

    private JsValue Finish(string program, CapabilityReply reply, ProgramOptions options)
    {
        var (status, signal, code) = (reply.Values[0], reply.Values[1], reply.Values[2]);
        var split = int.Parse(reply.Values[3], CultureInfo.InvariantCulture);
        var output = ValueOf(StandardStreams.Output, reply.Data.AsSpan(0, split), options);
        if (status == "0" && code == "") return output;

        var errorBytes = reply.Data.AsSpan(split);
        var errors = ValueOf(StandardStreams.Errors, errorBytes, options);
        var failure = new JavaScriptException(_sandbox.Intrinsics.Error, MessageFor(program, code, errorBytes, options));
        var error = (ObjectInstance)failure.Error;
        if (code != "") error.CreateDataProperty("code", code);
        error.CreateDataProperty("status", status == "" ? JsValue.Null : int.Parse(status, CultureInfo.InvariantCulture));
        error.CreateDataProperty("signal", signal == "" ? JsValue.Null : signal);
        error.CreateDataProperty("output", new JsArray(_sandbox.Engine, [JsValue.Null, output, errors]));
        error.CreateDataProperty("stdout", output);
        error.CreateDataProperty("stderr", errors);
        throw failure;
    }

    private JsValue ValueOf(StandardStreams stream, ReadOnlySpan<byte> bytes, ProgramOptions options) =>
        options.Ignored.HasFlag(stream) ? JsValue.Null : _codec.ToValue(bytes, options.Encoding);

    private string MessageFor(string program, string code, ReadOnlySpan<byte> errors, ProgramOptions options) => code switch
    {
        "ETIMEDOUT" => $"ETIMEDOUT: the program ran longer than {options.Timeout} ms",
        "ENOBUFS" => $"ENOBUFS: the program wrote more than maxBuffer, which is {options.MaxBuffer} bytes",
        _ => $"Command failed: {program}\n{_codec.Decode(errors[..Math.Min(errors.Length, ErrorTextInMessage)], "utf8")}".TrimEnd(),
    };

    private Exception Refuse(string message) => _sandbox.Stop(new JailPermissionException(message));
}
