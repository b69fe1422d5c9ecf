using System.Globalization;

namespace Jailed.Rewriter;

/// <summary>
/// Whose each line of a module is. A bundle's last line says which package starts at which line, as in
/// <c>//# packages=3:ms@2.1.3 4:debug@4.4.3 5:</c>. What belongs to none is the bundler's. It is read only for an error.
/// </summary>
internal sealed class ModuleOwners(string source)
{
    private const string Marker = "//# packages=";
    private const int MaxNameLength = 400;

    private (int Line, string Package)[] Starts => field ??= Read(source.AsSpan(source.LastIndexOf('\n') + 1));

    /// <summary>What a stack trace shows as the file. Null for the bundler's own code.</summary>
    public string? FileAt(int line, string moduleName) =>
        Starts is [] ? moduleName : PackageAt(line) is { } package ? "npm:" + package : null;

    /// <summary>The subject of a sentence about the code. Null for the bundler's own.</summary>
    public string? SubjectAt(int line, string moduleName) =>
        Starts is [] ? $"The module {moduleName.Quoted()}" : PackageAt(line) is { } package ? $"The package {package.Quoted()}" : null;

    private string? PackageAt(int line) =>
        Array.FindLast(Starts, start => start.Line <= line).Package is { Length: > 0 } package ? package : null;

    private static (int, string)[] Read(ReadOnlySpan<char> lastLine)
    {
        if (!lastLine.StartsWith(Marker)) return [];
        var starts = new List<(int, string)>();
        foreach (var entry in lastLine[Marker.Length..].ToString().Split(' '))
        {
            if (entry.Split(':') is not [var digits, { Length: <= MaxNameLength } package]) return [];
            if (!int.TryParse(digits, CultureInfo.InvariantCulture, out var line)) return [];
            starts.Add((line, CodeFrame.Printable(package)));
        }

        return [.. starts];
    }
}
