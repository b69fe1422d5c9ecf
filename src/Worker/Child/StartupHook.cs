using Jailed.Workers;

/// <summary>
/// The way into a worker that is the application's own executable. .NET looks for a class of this name, in no namespace,
/// in each library that DOTNET_STARTUP_HOOKS lists, and runs it before the application's <c>Main</c>.
/// </summary>
internal static class StartupHook
{
    public static void Initialize()
    {
        WorkerProgram.Run(Environment.GetCommandLineArgs()[1..]);

        // Whatever happens, Main must not run.
        Environment.Exit((int)WorkerExit.Fault);
    }
}
