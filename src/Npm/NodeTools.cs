using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Jailed.Capabilities;

namespace Jailed.Npm;

/// <summary>Runs the user's Node and npm, never through a shell.</summary>
internal sealed class NodeTools
{
    private readonly JailPackageOptions _options;
    private readonly string _node;
    private readonly string[] _npm;

    /// <param name="options">Where to look for them, and their environment.</param>
    /// <param name="job">What cannot be done if they are missing.</param>
    public NodeTools(JailPackageOptions options, string job = "install packages")
    {
        _options = options;
        var searchPath = options.Environment.GetValueOrDefault("PATH");
        _node = ProgramFinder.Find("node", searchPath) ?? throw Missing("Node.js", job);

        // On Windows npm is a batch file, so the script behind it is run instead.
        var npm = OperatingSystem.IsWindows()
            ? ProgramFinder
                .SearchFolders(searchPath)
                .Select(folder => Path.Join(folder, "node_modules", "npm", "bin", "npm-cli.js"))
                .FirstOrDefault(File.Exists)
            : ProgramFinder.Find("npm", searchPath);
        _npm = npm is null ? throw Missing("npm", job) : OperatingSystem.IsWindows() ? [_node, npm] : [npm];
    }

    public Task<ToolFailure?> NodeAsync(DraftFolder folder, string[] arguments, CancellationToken token) =>
        RunAsync(folder, [_node, .. arguments], token);

    public Task<ToolFailure?> NpmAsync(DraftFolder folder, string[] arguments, CancellationToken token)
    {
        NpmSettings.WriteTo(folder);
        string[] registry = _options.Registry is { } url ? [$"--registry={url.AbsoluteUri}"] : [];
        return RunAsync(folder, [.. _npm, .. arguments, .. NpmSettings.Flags, .. registry], token);
    }

    private static JailDependencyException Missing(string tool, string job) => new(
        $"Could not {job}: {tool} is not on the PATH. Install Node.js 18 or later with npm, "
        + "or run 'jailed bundle' on a machine that has them and load its file.");

    private async Task<ToolFailure?> RunAsync(DraftFolder folder, string[] command, CancellationToken token)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder.Folder,
            CreateNoWindow = true,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in _options.Environment) start.Environment[name] = value;
        NpmSettings.RemoveFrom(start.Environment);
        token.ThrowIfCancellationRequested();
        try
        {
            using var process = Process.Start(start)!;
            using var killer = token.Register(() => ProgramRun.KillTree(process));
            try
            {
                process.StandardInput.Close();
                using StreamReader outputPipe = process.StandardOutput, errorPipe = process.StandardError;
                var texts = await Task
                    .WhenAll(outputPipe.ReadToEndAsync(token), errorPipe.ReadToEndAsync(token))
                    .WaitAsync(token)
                    .ConfigureAwait(false);
                await process.WaitForExitAsync(token).ConfigureAwait(false);
                token.ThrowIfCancellationRequested();
                return process.ExitCode == 0 ? null : new(texts[0], texts[1]);
            }
            finally
            {
                ProgramRun.KillTree(process);
            }
        }
        catch (Win32Exception e)
        {
            return new("", e.Message);
        }
    }
}

/// <summary>What a tool printed before it failed. It may name the host's paths and registry, so it travels as an inner exception.</summary>
internal sealed record ToolFailure(string Output, string Errors)
{
    public Exception AsException() => new InvalidOperationException((Errors.Trim() is { Length: > 0 } errors ? errors : Output).Trim());

    public JailDependencyException CouldNotInstall(string what) =>
        new($"Could not install {what}: npm failed{(Text("error", "code") is { } code ? $" with {code.Quoted()}" : "")}.", AsException());

    /// <summary>A text from the JSON that the tool printed, or null.</summary>
    public string? Text(params string[] path)
    {
        try
        {
            return path.Aggregate(JsonNode.Parse(Output), (node, name) => (node as JsonObject)?[name])?.ToString();
        }
        catch (System.Text.Json.JsonException)
        {
            return null;
        }
    }
}
