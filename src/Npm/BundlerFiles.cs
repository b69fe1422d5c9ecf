namespace Jailed.Npm;

/// <summary>The files of the Bundler folder, which are embedded in this assembly.</summary>
internal static class BundlerFiles
{
    public const string Script = "bundle.cjs";
    private static readonly string[] Names = ["package.json", Script];

    /// <summary>Changes whenever the bundler does, so that what an older one made is not reused.</summary>
    public static string Identity { get; } = string.Concat(Names.Select(Read));

    public static void WriteTo(DraftFolder folder)
    {
        foreach (var name in Names) File.WriteAllText(folder.PathOf(name), Read(name));
    }

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(BundlerFiles).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
