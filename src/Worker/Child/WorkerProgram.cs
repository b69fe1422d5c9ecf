using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace Jailed.Workers;

/// <summary>The entry point of a worker process. Its arguments are the files that it needs beside the runtime's.</summary>
internal static class WorkerProgram
{
    /// <summary>Never returns.</summary>
    public static void Run(string[] files)
    {
        AppDomain.CurrentDomain.UnhandledException += (_, e) => Fail((Exception)e.ExceptionObject);
        if (files.Length == 0) Fail(new InvalidOperationException("This is a library. Only a JailWorkerPool runs it as a program."));
        StopSignals.LeaveToHost();
        var confinement = Confiner.Enter([.. files, .. WorkerEnvironment.DataFolders()]);
        AssemblyLoadContext.Default.Resolving += (context, name) =>
            Find(files, name) is { } path ? context.LoadFromAssemblyPath(path) : null;
        Serve(confinement);
    }

    private static void Main(string[] files) => Run(files);

    private static string? Find(string[] files, AssemblyName name) =>
        files.FirstOrDefault(path => Path.GetFileName(path) == name.Name + ".dll");

    // Not inlined, because compiling it needs the dependencies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Serve(JailConfinement confinement) =>
        new WorkerLoop(StandardPipes.Input(), StandardPipes.Output()).Run(confinement);

    private static void Fail(Exception error)
    {
        if (error is OutOfMemoryException) Environment.Exit((int)WorkerExit.OutOfMemory);
        using var errors = StandardPipes.Errors();
        errors.Write(System.Text.Encoding.UTF8.GetBytes($"{error}\n"));
        Environment.Exit((int)WorkerExit.Fault);
    }
}
