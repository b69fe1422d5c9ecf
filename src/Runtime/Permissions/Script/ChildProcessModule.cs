using System.Globalization;
using Jailed.Globals;
using Jailed.Modules;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Permissions;

/// <summary>Node's <c>child_process</c>, with <c>execFileSync</c> and <c>execSync</c>.</summary>
internal sealed class ChildProcessModule
{
    private const int ErrorTextInMessage = 2000;
    private static readonly string[] RefusedOptions = ["shell", "cwd", "env", "uid", "gid", "argv0"];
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
            sandbox.Define(Exports, name, _ => throw Refuse($"child_process.{name} is never allowed. Use execFileSync, with a program that the host lists in Permissions.Programs (--allow-run)."));
        }
    }

    public JsObject Exports { get; }

    private JsValue ExecFile(JsValue[] arguments)
    {
        var program = _sandbox.Text(arguments.At(0), "The program");
        if (arguments.At(1) is not ObjectInstance second) return Run(program, [], arguments.At(2));
        return second.IsArray()
            ? Run(program, [.. _sandbox.Items(second, "The arguments").Select(item => TypeConverter.ToString(item))], arguments.At(2))
            : Run(program, [], second);
    }

    private JsValue Exec(JsValue[] arguments)
    {
        var command = _sandbox.Text(arguments.At(0), "The command");
        if (command.Length > CommandWords.MaxLength) throw _sandbox.RangeError($"A command may have at most {CommandWords.MaxLength} characters.");
        var words = CommandWords.Split(command) ?? throw Refuse($"The command {command.Quoted()} needs a shell, which is never allowed. Pass the program and its arguments to execFileSync.");
        return words is [var program, .. var rest] ? Run(program, rest, arguments.At(1)) : throw _sandbox.BadArgument("The command is empty.");
    }

    private JsValue Run(string program, List<string> words, JsValue options)
    {
        if (RefusedOptions.FirstOrDefault(name => IsGiven(options.Option(name))) is { } refused)
        {
            throw Refuse($"The option '{refused}' of child_process is never allowed.");
        }

        var encoding = _codec.EncodingIn(options);
        var timeout = (int)Math.Clamp(TypeConverter.ToIntegerOrInfinity(options.Option("timeout")), 0, int.MaxValue);
        var input = options.Option("input") is var given && IsGiven(given) ? _codec.ToBytes(given, encoding, "The input") : [];
        return _gate.Wait(new(new(Operation.Run, [program, timeout.ToString(CultureInfo.InvariantCulture), .. words], input), reply => Finish(program, reply, encoding)));
    }

    private JsValue Finish(string program, CapabilityReply reply, string? encoding)
    {
        var status = int.Parse(reply.Values[0], CultureInfo.InvariantCulture);
        var split = int.Parse(reply.Values[1], CultureInfo.InvariantCulture);
        var output = _codec.ToValue(reply.Data.AsSpan(0, split), encoding);
        if (status == 0) return output;

        var errors = reply.Data.AsSpan(split);
        var summary = _codec.Decode(errors[..Math.Min(errors.Length, ErrorTextInMessage)], "utf8");
        var failure = new JavaScriptException(_sandbox.Intrinsics.Error, $"Command failed: {program}\n{summary}".TrimEnd());
        var error = (ObjectInstance)failure.Error;
        error.CreateDataProperty("status", status);
        error.CreateDataProperty("stdout", output);
        error.CreateDataProperty("stderr", _codec.ToValue(errors, encoding));
        throw failure;
    }

    private static bool IsGiven(JsValue option) => !option.IsUndefined() && !option.IsNull() && option != JsBoolean.False;

    private Exception Refuse(string message) => _sandbox.Stop(new JailPermissionException(message));
}
