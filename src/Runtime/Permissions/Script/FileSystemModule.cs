using System.Globalization;
using Jailed.Globals;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Permissions;

/// <summary>Node's <c>fs</c> and <c>fs/promises</c>. Each operation is planned once here and offered in both styles.</summary>
internal sealed class FileSystemModule
{
    private const int BytesPerEntry = 256;
    private readonly Sandbox _sandbox;
    private readonly ByteCodec _codec;
    private readonly JsObject _entryPrototype;

    public FileSystemModule(Sandbox sandbox, CapabilityGate gate)
    {
        (_sandbox, _codec, _entryPrototype) = (sandbox, new(sandbox), new(sandbox.Engine));
        foreach (var (name, kind) in new[] { ("isFile", EntryKind.File), ("isDirectory", EntryKind.Folder), ("isSymbolicLink", EntryKind.Link) })
        {
            sandbox.DefineMethod(_entryPrototype, name, (entry, _) => entry.Slot.ToString() == kind);
        }

        (Sync, Promises) = (new(sandbox.Engine), new(sandbox.Engine));
        Sync.CreateDataProperty("promises", Promises);
        sandbox.Define(Sync, "existsSync", arguments => arguments.At(0).IsString() ? gate.Wait(Exists(arguments)) : false);
        Offer("readFile", ReadFile);
        Offer("writeFile", arguments => WriteFile(arguments, "w"));
        Offer("appendFile", arguments => WriteFile(arguments, "a"));
        Offer("readdir", ReadFolder);
        Offer("stat", Stat);
        Offer("access", arguments => Plain(Operation.Stat, PathIn(arguments)));
        Offer("mkdir", arguments => Plain(Operation.MakeFolder, PathIn(arguments), arguments.At(1).IsOn("recursive") ? "recursive" : ""));
        Offer("unlink", arguments => Plain(Operation.Remove, PathIn(arguments), "file"));
        Offer("rmdir", arguments => Remove(arguments, "folder"));
        Offer("rm", arguments => Remove(arguments, "file"));

        void Offer(string name, Func<JsValue[], PlannedOperation> plan)
        {
            sandbox.Define(Sync, name + "Sync", arguments => gate.Wait(plan(arguments)));
            sandbox.Define(Promises, name, arguments => gate.Promise(() => plan(arguments)));
        }
    }

    public JsObject Sync { get; }

    public JsObject Promises { get; }

    private string PathIn(JsValue[] arguments) => _sandbox.Text(arguments.At(0), "The path");

    private static PlannedOperation Plain(Operation operation, params string[] words) => new(new(operation, words, []), _ => JsValue.Undefined);

    private PlannedOperation Exists(JsValue[] arguments) =>
        new(new(Operation.Stat, [PathIn(arguments)], []), reply => reply.Outcome == Outcome.Done, Tolerates: _ => true);

    private PlannedOperation ReadFile(JsValue[] arguments)
    {
        var encoding = _codec.EncodingIn(arguments.At(1));
        return new(new(Operation.ReadFile, [PathIn(arguments)], []), reply => _codec.ToValue(reply.Data, encoding));
    }

    private PlannedOperation WriteFile(JsValue[] arguments, string defaultFlag)
    {
        var options = arguments.At(2);
        var flag = options.Option("flag") is var given && given.IsUndefined() ? defaultFlag : _sandbox.Text(given, "The flag");
        if (flag is not ("w" or "wx" or "a" or "ax")) throw _sandbox.BadArgument("The flag must be w, wx, a or ax.");
        return new(new(Operation.WriteFile, [PathIn(arguments), flag], _codec.ToBytes(arguments.At(1), _codec.EncodingIn(options), "The data")), _ => JsValue.Undefined);
    }

    private PlannedOperation ReadFolder(JsValue[] arguments)
    {
        if (arguments.At(1).IsOn("recursive")) throw _sandbox.BadArgument("readdir does not support the option 'recursive'.");
        var withKinds = arguments.At(1).IsOn("withFileTypes");
        return new(new(Operation.ListFolder, [PathIn(arguments)], []), reply =>
        {
            _sandbox.Charge(reply.Values.Count / 2.0 * BytesPerEntry);
            return new JsArray(_sandbox.Engine, [.. reply.Values.Chunk(2).Select(pair => withKinds ? NamedEntry(pair[0], pair[1]) : (JsValue)pair[0])]);
        });
    }

    private SlotObject NamedEntry(string name, string kind)
    {
        var entry = new SlotObject(_entryPrototype, kind);
        entry.CreateDataProperty("name", name);
        return entry;
    }

    private PlannedOperation Stat(JsValue[] arguments)
    {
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

    private PlannedOperation Remove(JsValue[] arguments, string unlessRecursive)
    {
        var force = arguments.At(1).IsOn("force");
        var plan = Plain(Operation.Remove, PathIn(arguments), arguments.At(1).IsOn("recursive") ? "tree" : unlessRecursive);
        return plan with { Tolerates = code => force && code == "ENOENT" };
    }
}
