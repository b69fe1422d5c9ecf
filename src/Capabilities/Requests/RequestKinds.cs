namespace Jailed.Capabilities;

/// <summary>What <see cref="Operation.Access"/> asks about, with the values of <c>fs.constants</c>.</summary>
[Flags]
internal enum AccessRights
{
    None = 0,
    Execute = 1,
    Write = 2,
    Read = 4,
    All = Execute | Write | Read,
}

/// <summary>What <see cref="Operation.Remove"/> may remove.</summary>
internal enum Removal
{
    File,
    EmptyFolder,

    /// <summary>A folder with its content.</summary>
    Folder,
    Anything,
}

[Flags]
internal enum StandardStreams
{
    None = 0,
    Input = 1,
    Output = 2,
    Errors = 4,
    All = Input | Output | Errors,
}

/// <summary>Unix modes, before the host's umask applies.</summary>
internal static class FileModes
{
    public const int ReadAndWrite = 0b110_110_110;
    public const int Everything = 0b111_111_111;

    /// <summary>Set-user-ID, set-group-ID and sticky.</summary>
    public const int Special = 0b111_000_000_000;
}
