using System.Text.Json;

namespace Jailed.Cli;

/// <summary>A text, and the name to show for it.</summary>
internal sealed record SourceFile(string Name, string Text)
{
    public bool IsTypeScript => TypeErasure.IsTypeScript(Name);
}

/// <summary>The one place where a command reads files and standard input.</summary>
internal sealed class InputReader(Terminal terminal)
{
    private const int MaxFileSize = 64 << 20;
    private const int MaxJsonDepth = 256;
    private bool _tookStandardInput;

    public SourceFile Read(string path)
    {
        var name = path == "-" ? "<stdin>" : path;
        return new(name, TextDecoding.Decode(OnFile(path, () => ReadBytes(path, name)), name));
    }

    public object?[] ReadArguments(string? option) => option is null
        ? []
        : [.. ReadJson(option, "--args", JsonValueKind.Array, "an array with one item for each argument, such as [1, \"a\"]")
            .EnumerateArray()
            .Cast<object?>()];

    public Dictionary<string, object?> ReadGlobals(string? option) => option is null
        ? []
        : ReadJson(option, "--globals", JsonValueKind.Object, "an object, such as {\"rate\": 0.2}")
            .EnumerateObject()
            .ToDictionary(global => global.Name, global => (object?)global.Value);

    /// <summary>Reports a file that cannot be used as wrong usage.</summary>
    public static T OnFile<T>(string path, Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException(e switch
            {
                FileNotFoundException or ArgumentException => $"There is no file '{path}'.",
                DirectoryNotFoundException => $"The folder of '{path}' does not exist.",
                _ when Directory.Exists(path) => $"'{path}' is a folder, not a file.",
                _ => $"'{path}' cannot be used: {e.Message}",
            });
        }
    }

    private byte[] ReadBytes(string path, string name)
    {
        if (path == "-" && _tookStandardInput) throw new UsageException("Standard input can be read only once, and - is given twice.");
        _tookStandardInput |= path == "-";
        using var stream = path == "-" ? terminal.OpenInput() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var content = new MemoryStream();
        var chunk = new byte[1 << 16];
        while (stream.Read(chunk) is > 0 and var count)
        {
            if (content.Length + count > MaxFileSize) throw new UsageException($"{name} is larger than {MaxFileSize >> 20} MiB.");
            content.Write(chunk, 0, count);
        }

        return content.ToArray();
    }

    private JsonElement ReadJson(string option, string flag, JsonValueKind kind, string expected)
    {
        var input = option == "-" ? Read(option) : option.StartsWith('@') ? Read(option[1..]) : new(flag, option.TrimStart('\uFEFF'));
        if (string.IsNullOrWhiteSpace(input.Text)) throw new UsageException($"{input.Name} is empty. {flag} takes {expected}.");
        try
        {
            var json = JsonElement.Parse(input.Text, new() { MaxDepth = MaxJsonDepth, AllowDuplicateProperties = false });
            return json.ValueKind == kind ? json : throw new UsageException($"{flag} takes {expected}.");
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            // The framework's message ends with a position counted from 0, and with advice for programmers.
            var reason = e.Message.Split([" LineNumber:", " Change the reader options"], StringSplitOptions.None)[0];
            var place = e is JsonException { LineNumber: { } line } ? $" on line {line + 1}" : "";
            var advice = input.Name == flag && File.Exists(option) ? $" To read the file, write @{option}." : "";
            throw new UsageException($"{input.Name} is not valid JSON{place}: {reason}{advice}");
        }
    }
}
