using System.Runtime.CompilerServices;

namespace Jailed.Capabilities;

/// <summary>A <see cref="JailPermissions"/> checked and resolved once, so that a later change of folder or PATH cannot widen it.</summary>
internal sealed class Grants
{
    private static readonly ConditionalWeakTable<JailPermissions, Grants> Resolved = [];
    private readonly Dictionary<string, string> _programs = [];

    private Grants(JailPermissions permissions)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(permissions.MaxReadSize, "Permissions.MaxReadSize");
        ArgumentOutOfRangeException.ThrowIfGreaterThan(permissions.MaxReadSize, 1 << 29, "Permissions.MaxReadSize");
        ArgumentOutOfRangeException.ThrowIfNegative(permissions.MaxWriteSize, "Permissions.MaxWriteSize");
        Read = new(permissions.ReadFolders, "Reading", "Permissions.ReadFolders", "--allow-read");
        Write = new(permissions.WriteFolders, "Writing", "Permissions.WriteFolders", "--allow-write");
        Network = new(permissions);
        foreach (var program in permissions.Programs)
        {
            var path = ProgramFinder.Find(program)
                ?? throw new ArgumentException($"Permissions.Programs lists '{program}', which is not a program on this machine.");
            _programs[program] = _programs[path] = path;
        }
    }

    public FolderGrant Read { get; }

    public FolderGrant Write { get; }

    public NetworkGrant Network { get; }

    /// <exception cref="ArgumentException">An entry is malformed, or names nothing.</exception>
    public static Grants Of(JailPermissions permissions) => Resolved.GetValue(permissions, static key => new(key));

    public string PathOf(string program) => _programs.GetValueOrDefault(program)
        ?? throw EarlyReplyException.Denied(
            $"Running {program.Quoted()} is not allowed. The host can list it in Permissions.Programs (--allow-run).");
}
