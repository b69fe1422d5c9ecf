using System.Globalization;
using System.Text;
using Jailed.Capabilities;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Node's <c>fs</c> and <c>fs/promises</c>. Each operation is planned once here and offered in both styles.</summary>
internal sealed class FileSystemModule
{
    private const int BytesPerEntry = 256;
    private const int DefaultRetryDelay = 100;
    private readonly Sandbox _sandbox;
    private readonly ByteCodec _codec;
    private readonly JsObject _entryPrototype;

    public FileSystemModule(Sandbox sandbox, CapabilityGate gate)
    {
        (_sandbox, _codec, _entryPrototype) = (sandbox, new(sandbox), new(sandbox.Engine));
        (string, string)[] tests = [("isFile", EntryKind.File), ("isDirectory", EntryKind.Folder), ("isSymbolicLink", EntryKind.Link)];
        foreach (var (name, kind) in tests)
        {
            sandbox.DefineMethod(_entryPrototype, name, (entry, _) => entry.Slot.ToString() == kind);
        }

        (Sync, Promises) = (new(sandbox.Engine), new(sandbox.Engine));
        Sync.CreateDataProperty("promises", Promises);
        var constants = AccessConstants();
        Sync.CreateDataProperty("constants", constants);
        Promises.CreateDataProperty("constants", constants);
        sandbox.Define(Sync, "existsSync", arguments => arguments.At(0).IsString() ? gate.Wait(Exists(arguments)) : false);
        Offer("readFile", ReadFile);
        Offer("writeFile", arguments => WriteFile(arguments, "w"));
        Offer("appendFile", arguments => WriteFile(arguments, "a"));
        Offer("readdir", ReadFolder);
        Offer("stat", Stat);
        Offer("access", Access);
        Offer("mkdir", MakeFolder);
        Offer("unlink", arguments => Remove(PathIn(arguments), Removal.File, JsValue.Undefined));
        Offer("rmdir", RemoveFolder);
        Offer("rm", RemoveAnything);

        void Offer(string name, Func<JsValue[], PlannedOperation> plan)
        {
            sandbox.Define(Sync, name + "Sync", arguments => gate.Wait(plan(arguments)));
            sandbox.Define(Promises, name, arguments => gate.Promise(() => plan(arguments)));
        }
    }

    public JsObject Sync { get; }

    public JsObject Promises { get; }

    private string PathIn(JsValue[] arguments) => _sandbox.Text(arguments.At(0), "The path");

    private static PlannedOperation Plain(Operation operation, params string[] words) =>
        new(new(operation, words, []), _ => JsValue.Undefined);

    private PlannedOperation Exists(JsValue[] arguments) =>
        new(new(Operation.Stat, [PathIn(arguments)], []), reply => reply.Outcome == Outcome.Done, Tolerates: _ => true);

    private PlannedOperation ReadFile(JsValue[] arguments)
    {
        var options = _sandbox.OptionsOrEncoding(arguments.At(1));
        _sandbox.RefuseOptions(options, "signal");
        if (FlagIn(options) is not (null or "r")) throw _sandbox.BadValue("The option 'flag' must be r for reading.");
        var encoding = _codec.EncodingIn(options);
        return new(new(Operation.ReadFile, [PathIn(arguments)], []), reply => _codec.ToValue(reply.Data, encoding));
    }

    private PlannedOperation WriteFile(JsValue[] arguments, string defaultFlag)
    {
        var options = _sandbox.OptionsOrEncoding(arguments.At(2));
        _sandbox.RefuseOptions(options, "signal");

        // A plus adds reading, which changes nothing for a file that is closed at once.
        var flag = (FlagIn(options) ?? defaultFlag) switch
        {
            ("w" or "wx" or "a" or "ax" or "w+" or "wx+" or "a+" or "ax+") and var known => known.TrimEnd('+'),
            _ => throw _sandbox.BadValue("The option 'flag' must be w, wx, a or ax for writing, with or without a plus."),
        };
        var mode = _sandbox.Mode(options.Option("mode"), FileModes.ReadAndWrite);
        string[] words = [PathIn(arguments), flag, mode.Word(), _sandbox.Switch(options, "flush") ? "flush" : ""];
        var data = _codec.ToBytes(arguments.At(1), _codec.EncodingIn(options), "The data");
        return new(new(Operation.WriteFile, words, data), _ => JsValue.Undefined);
    }

    private string? FlagIn(JsValue options) =>
        options.Option("flag") is var flag && flag.IsNullish ? null : _sandbox.Text(flag, "The option 'flag'");

    private PlannedOperation ReadFolder(JsValue[] arguments)
    {
        var options = _sandbox.OptionsOrEncoding(arguments.At(1));
        _sandbox.RefuseOptions(options, "recursive");
        var withKinds = options.IsOn("withFileTypes");
        var encoding = _codec.EncodingIn(options, fallback: "utf8");
        return new(new(Operation.ListFolder, [PathIn(arguments)], []), reply =>
        {
            _sandbox.Reserve(reply.Values.Count / 2.0 * BytesPerEntry * (encoding is null ? 2 : 1));
            return new JsArray(_sandbox.Engine, [.. reply.Values.Chunk(2).Select(pair => Entry(pair[0], pair[1]))]);
        });

        JsValue Entry(string text, string kind)
        {
            _sandbox.Poll();
            var name = encoding == "utf8" ? text : _codec.ToValue(Encoding.UTF8.GetBytes(text), encoding);
            if (!withKinds) return name;
            var entry = new SlotObject(_entryPrototype, kind);
            entry.CreateDataProperty("name", name);
            return entry;
        }
    }

    private PlannedOperation Stat(JsValue[] arguments)
    {
        _sandbox.RefuseOptions(arguments.At(1), "bigint");
        var mayBeMissing = arguments.At(1).Option("throwIfNoEntry") == JsBoolean.False;
        return new(new(Operation.Stat, [PathIn(arguments)], []), Convert, code => mayBeMissing && code == "ENOENT");

        JsValue Convert(CapabilityReply reply)
        {
            if (reply.Values is not [var kind, var size, var time]) return JsValue.Undefined;
            var stats = new SlotObject(_entryPrototype, kind);
            var modified = long.Parse(time, CultureInfo.InvariantCulture);
            stats.CreateDataProperty("size", long.Parse(size, CultureInfo.InvariantCulture));
            stats.CreateDataProperty("mtimeMs", modified);
            stats.CreateDataProperty("mtime", new JsDate(_sandbox.Engine, modified));
            return stats;
        }
    }

    private JsObject AccessConstants()
    {
        var constants = new JsObject(_sandbox.Engine);
        constants.CreateDataProperty("F_OK", (int)AccessRights.None);
        constants.CreateDataProperty("R_OK", (int)AccessRights.Read);
        constants.CreateDataProperty("W_OK", (int)AccessRights.Write);
        constants.CreateDataProperty("X_OK", (int)AccessRights.Execute);
        return constants;
    }

    private PlannedOperation Access(JsValue[] arguments)
    {
        var rights = (int)(_sandbox.WholeNumber(arguments.At(1), "mode", (int)AccessRights.All) ?? 0);
        return Plain(Operation.Access, PathIn(arguments), rights.Word());
    }

    private PlannedOperation MakeFolder(JsValue[] arguments)
    {
        var options = arguments.At(1);
        var givenMode = options.IsNumber() || options.IsString() ? options : _sandbox.OptionsObject(options).Option("mode");
        var mode = _sandbox.Mode(givenMode, FileModes.Everything);
        string[] words = [PathIn(arguments), _sandbox.Switch(options, "recursive") ? "recursive" : "", mode.Word()];
        return new(new(Operation.MakeFolder, words, []), reply => reply.Values is [var firstMade] ? firstMade : JsValue.Undefined);
    }

    private PlannedOperation RemoveFolder(JsValue[] arguments)
    {
        var options = _sandbox.OptionsObject(arguments.At(1));
        return Remove(PathIn(arguments), _sandbox.Switch(options, "recursive") ? Removal.Folder : Removal.EmptyFolder, options);
    }

    private PlannedOperation RemoveAnything(JsValue[] arguments)
    {
        var (path, options) = (PathIn(arguments), _sandbox.OptionsObject(arguments.At(1)));
        var plan = Remove(path, _sandbox.Switch(options, "recursive") ? Removal.Anything : Removal.File, options);
        return new(plan.Request, Convert, code => code == "EISDIR" || plan.Tolerates?.Invoke(code) == true);

        // Node has a code of its own for rm on a folder.
        JsValue Convert(CapabilityReply reply) => reply.Values is ["EISDIR", _]
            ? throw _sandbox.CodedError(_sandbox.Intrinsics.Error, "ERR_FS_EISDIR", $"rm needs 'recursive' for {path.Quoted()}.")
            : JsValue.Undefined;
    }

    private PlannedOperation Remove(string path, Removal removal, JsValue options)
    {
        var force = _sandbox.Switch(options, "force");
        var maxRetries = _sandbox.Amount(options, "maxRetries") ?? 0;
        var delay = _sandbox.Amount(options, "retryDelay") ?? DefaultRetryDelay;

        // As in Node, only a recursive removal is tried again.
        var retries = removal is Removal.Folder or Removal.Anything ? maxRetries : 0;
        var plan = Plain(Operation.Remove, path, ((int)removal).Word(), retries.Word(), delay.Word());
        return plan with { Tolerates = code => force && code == "ENOENT" };
    }
}
