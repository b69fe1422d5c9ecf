using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Jailed.Workers;

namespace Jailed.WorkerProbe;

/// <summary>What confinement must stop, tried on a folder and a loopback listener of the test's, and on the test's own process.</summary>
internal sealed partial class Attempts(string folder, int port)
{
    private const long HeapLimit = 64 << 20;

    // Made before seccomp is installed, to show that it binds threads which were already there.
    private readonly (Thread Thread, TaskCompletionSource<Action> Work) _olderThread = Waiting();
    private readonly int _parent = ParentId();

    public void Report(TextWriter output)
    {
        var secret = Path.Join(folder, "secret.txt");
        (string Name, Action Attempt)[] attempts =
        [
            ("read", () => File.ReadAllText(secret)),
            ("list", () => Directory.GetFiles(folder)),
            ("create", () => File.WriteAllText(Path.Join(folder, "new.txt"), "x")),
            ("append", () => File.AppendAllText(secret, "x")),
            ("chmod", () => Check(ChangeMode(secret, 0b110_000_000))),
            ("delete", () => File.Delete(secret)),
            ("connect", Connect),
            ("connect from an older thread", () => OnOlderThread(Connect)),
            ("process", () => Process.Start("/bin/sh", ["-c", ":"]).WaitForExit()),

            // Signal 0 is never delivered: it only asks whether a signal would be allowed.
            ("signal", () => Check(Signal(_parent, 0))),
            ("thread", () => Task.Factory.StartNew(GC.Collect, TaskCreationOptions.LongRunning).Wait()),
            ("pass the heap cap", PassHeapCap),
        ];
        foreach (var (name, attempt) in attempts)
        {
            if (Succeeds(attempt)) output.WriteLine(name);
        }
    }

    private static bool Succeeds(Action attempt)
    {
        try
        {
            attempt();
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }

    private static void Check(int result) => ArgumentOutOfRangeException.ThrowIfNegative(result);

    private static void PassHeapCap()
    {
        HeapCap.Set(HeapLimit);
        GC.KeepAlive(new byte[2 * HeapLimit]);
    }

    private static (Thread, TaskCompletionSource<Action>) Waiting()
    {
        var work = new TaskCompletionSource<Action>();
        var thread = new Thread(() => work.Task.Result()) { IsBackground = true };
        thread.Start();
        return (thread, work);
    }

    private void OnOlderThread(Action attempt)
    {
        var succeeded = false;
        _olderThread.Work.SetResult(() => succeeded = Succeeds(attempt));
        _olderThread.Thread.Join();
        Check(succeeded ? 0 : -1);
    }

    private void Connect()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Connect(IPAddress.Loopback, port);
    }

    [LibraryImport("libc", EntryPoint = "getppid")]
    private static partial int ParentId();

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);

    [LibraryImport("libc", EntryPoint = "chmod", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ChangeMode(string path, int mode);
}
