using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Jailed.Execution;

namespace Jailed.Npm;

/// <summary>
/// The folder of bundles and of the pinned tools. Invariant: everything is made under another name and then renamed into
/// place, so processes need no lock, and one that is killed leaves only a draft, which a later one sweeps away.
/// </summary>
internal sealed class PackageCache(string? folder, long maxSize)
{
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
    private const string DraftPrefix = "draft-";

    /// <summary>Change it when the same plan would give another bundle, so that what the old rules made is not reused.</summary>
    private const string Rules = "rules 2";
    private static readonly TimeSpan DraftLife = TimeSpan.FromDays(2);

    // A folder of its own, so that clearing never removes what else the host keeps in the folder that it named.
    private readonly string _root = Path.GetFullPath(Path.Join(folder ?? DefaultFolder(), "jailed-npm-1"));

    public string FolderOf(PinnedTool tool) =>
        Path.Join(_root, $"{tool.Name}-{RuntimeInformation.RuntimeIdentifier}-{Hash(tool.Identity)[..16]}");

    public static string KeyOf(string typeScript, JailSourceForm form) => Hash($"{PinnedTool.Eraser.Identity}\n{form}\n{typeScript}");

    public static string KeyOf(BundlePlan plan, JailPackageOptions options) => Hash(string.Join('\n', [
        Rules, PinnedTool.Bundler.Identity, PinnedTool.Polyfills.Identity, string.Join(' ', NodeModules.ForPackages),
        $"{options.Minify} {options.Registry}", string.Join('\t', plan.Imported),
        .. plan.Installs.Select(install => $"{install.Folder} {install.Dependency}"),
        .. plan.Entries.Select(entry => $"{entry.Key} {entry.Value}")]));

    /// <summary>The stored bundle, or null if it is missing or damaged.</summary>
    public JailBundle? Find(string key)
    {
        EnsurePrivate();
        try
        {
            return File.Exists(PathOf(key)) ? JailBundle.Load(PathOf(key)) : null;
        }
        catch (Exception e) when (e is JailDependencyException or FileNotFoundException)
        {
            return null;
        }
    }

    public void Store(string key, JailBundle bundle)
    {
        using var draft = NewDraft();
        bundle.Save(draft.PathOf("bundle.json"));
        if (new FileInfo(draft.PathOf("bundle.json")).Length <= maxSize)
        {
            File.Move(draft.PathOf("bundle.json"), PathOf(key), overwrite: true);
            MarkUsed(key);
        }

        Trim();
    }

    /// <summary>An entry's time of last write is that of its last use, which every process can see.</summary>
    public void MarkUsed(string key) => UnlessTaken(() => File.SetLastWriteTimeUtc(PathOf(key), DateTime.UtcNow));

    public DraftFolder NewDraft()
    {
        EnsurePrivate();
        var drafts = Directory.GetDirectories(_root, DraftPrefix + "*");
        foreach (var old in drafts.Where(path => Directory.GetLastWriteTimeUtc(path) < DateTime.UtcNow - DraftLife))
        {
            new DraftFolder(old).Dispose();
        }

        return new(Directory.CreateDirectory(Path.Join(_root, DraftPrefix + Guid.NewGuid().ToString("N"))).FullName);
    }

    public void Clear()
    {
        if (!Directory.Exists(_root)) return;
        using var bin = NewDraft();
        foreach (var entry in Directory.GetFileSystemEntries(_root).Where(entry => entry != bin.Folder))
        {
            try
            {
                Directory.Move(entry, bin.PathOf(Path.GetFileName(entry)));
            }
            catch (IOException) when (!Path.Exists(entry))
            {
                // Another process removed it first.
            }
        }
    }

    /// <summary>An entry is one file that is read whole, so another process either gets all of it or makes it again.</summary>
    private void Trim()
    {
        var entries = Directory.GetFiles(_root, "*.json").Select(path => new FileInfo(path)).Where(entry => entry.Exists);
        var size = 0L;
        foreach (var entry in entries.OrderByDescending(entry => entry.LastWriteTimeUtc))
        {
            size += entry.Length;
            if (size > maxSize) UnlessTaken(entry.Delete);
        }
    }

    private static void UnlessTaken(Action changeEntry)
    {
        try
        {
            changeEntry();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Another process removed the entry, or on Windows has it open.
        }
    }

    /// <summary>The tools in here run outside any sandbox, so a folder that others could have written to is not used.</summary>
    private void EnsurePrivate()
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(_root);
            return;
        }

        var root = Directory.CreateDirectory(_root, Private);
        if (root.LinkTarget is not null || (root.UnixFileMode & (UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)) != 0)
        {
            throw new UnauthorizedAccessException(
                $"{_root} is a link, or other users can write to it. Remove it, or choose another CacheFolder.");
        }

        // This also fails if the folder is another user's.
        File.SetUnixFileMode(_root, Private);
    }

    private string PathOf(string key) => Path.Join(_root, key + ".json");

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private static string DefaultFolder() =>
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify) is { Length: > 0 } data
            ? Path.Join(data, "JailedFunction")
            : throw new ArgumentException("This user has no folder for application data. Set CacheFolder.");
}

/// <summary>A folder for work in progress, removed when disposed.</summary>
internal sealed class DraftFolder(string folder) : IDisposable
{
    public string Folder => folder;

    public string PathOf(string name) => Path.Join(folder, name);

    public void Dispose()
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // It was renamed into place, or a later sweep will get it.
        }
    }
}
