namespace Jailed.WorkerProbe;

public static class LoadedIcu
{
    /// <summary>The files of ICU that a process has loaded, on Linux.</summary>
    public static string[] Of(int processId) =>
        [.. File.ReadLines($"/proc/{processId}/maps").Where(line => line.Contains("/libicu")).Select(line => line[line.IndexOf('/')..]).Distinct()];
}
