using System.Text.Json;

namespace Jailed;

/// <summary>
/// The npm packages of a function as one piece of JavaScript. <c>jailed bundle</c> and JailedFunction.Npm make it, and
/// using it needs no Node. Keep the instance: its code is parsed once, however many functions share it.
/// </summary>
public sealed class JailBundle
{
    private const string Format = "jailed-bundle";
    private const int FormatVersion = 1;

    internal JailBundle(IReadOnlyList<string> specifiers, IReadOnlyList<JailPackage> packages, string name, string code) =>
        (Specifiers, Packages, Name, Code) = (specifiers, packages, name, code);

    /// <summary>What a function may require from this bundle, exactly as it must spell it.</summary>
    public IReadOnlyList<string> Specifiers { get; }

    /// <summary>Every package that was installed to make it, transitive ones included.</summary>
    public IReadOnlyList<JailPackage> Packages { get; }

    /// <summary>
    /// If the bundle was made for a TypeScript source, that source as JavaScript. With this bundle in its options, a function
    /// compiles from either text.
    /// </summary>
    public string? ErasedSource => Erasure?.JavaScript;

    internal static JailBundle Empty => new([], [], "npm:", "");

    internal TypeErasure? Erasure { get; private init; }

    /// <summary>What stack traces show as the file.</summary>
    internal string Name { get; }

    /// <summary>
    /// A CommonJS module that exports, for each specifier, a function that loads it. Where <c>import</c> takes another
    /// file, a second one under <c>import:</c> and the specifier may give its namespace. Without that, the first serves both.
    /// </summary>
    internal string Code { get; }

    /// <summary>Reads a bundle file.</summary>
    /// <exception cref="JailDependencyException">It is not a bundle, is damaged, or has a newer format.</exception>
    public static JailBundle Load(string path)
    {
        using var file = File.OpenRead(path);
        return Load(file);
    }

    /// <summary>Reads a bundle from the rest of a stream.</summary>
    /// <exception cref="JailDependencyException">It is not a bundle, is damaged, or has a newer format.</exception>
    public static JailBundle Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        try
        {
            using var reader = new StreamReader(stream, leaveOpen: true);
            using var document = JsonDocument.Parse(reader.ReadToEnd());
            return Read(document.RootElement);
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new JailDependencyException("This is not a bundle, or it is damaged. Make it again with 'jailed bundle'.", e);
        }
    }

    /// <summary>Writes the bundle to a file, which is replaced whole or not at all.</summary>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var draft = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var file = File.Create(draft)) Save(file);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft)) File.Delete(draft);
        }
    }

    /// <summary>Writes the bundle as JSON. The same bundle gives the same bytes.</summary>
    public void Save(Stream stream)
    {
        using var json = new Utf8JsonWriter(
            stream,
            new() { Indented = true, NewLine = "\n", Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        json.WriteString("format", Format);
        json.WriteNumber("version", FormatVersion);
        json.WriteString("name", Name);
        json.WriteStartArray("specifiers");
        foreach (var specifier in Specifiers) json.WriteStringValue(specifier);
        json.WriteEndArray();
        json.WriteStartArray("packages");
        foreach (var package in Packages)
        {
            json.WriteStartObject();
            json.WriteString("name", package.Name);
            json.WriteString("version", package.Version);
            json.WriteString("integrity", package.Integrity);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        if (Erasure is not null)
        {
            json.WriteStartObject("typeScript");
            json.WriteString("sourceIntegrity", Erasure.SourceIntegrity);
            json.WriteString("erasedIntegrity", Integrity.Of(Erasure.JavaScript));
            json.WriteString("erased", Erasure.JavaScript);
            json.WriteEndObject();
        }

        json.WriteString("codeIntegrity", Integrity.Of(Code));
        json.WriteString("code", Code);
        json.WriteEndObject();
    }

    /// <summary>The copy has the same instance of the code, and so shares its parse.</summary>
    internal JailBundle With(TypeErasure erasure) => new(Specifiers, Packages, Name, Code) { Erasure = erasure };

    private static JailBundle Read(JsonElement root)
    {
        if (Text(root, "format") != Format) throw new FormatException("The format is not that of a bundle.");
        if (root.GetProperty("version").GetInt32() is not FormatVersion and var version)
        {
            throw new JailDependencyException(
                $"The bundle has format version {version}, "
                + $"and this JailedFunction reads version {FormatVersion}. Update it, or make the bundle again.");
        }

        var erasure = root.TryGetProperty("typeScript", out var types)
            ? new TypeErasure(Text(types, "sourceIntegrity"), HashedText(types, "erased"))
            : null;
        return new(
            [.. root.GetProperty("specifiers").EnumerateArray().Select(Text)],
            [.. root
                .GetProperty("packages")
                .EnumerateArray()
                .Select(p => new JailPackage(Text(p, "name"), Text(p, "version"), Text(p, "integrity")))],
            Text(root, "name"),
            HashedText(root, "code"))
        {
            Erasure = erasure,
        };
    }

    private static string HashedText(JsonElement parent, string name)
    {
        var text = Text(parent, name);
        return Text(parent, name + "Integrity") == Integrity.Of(text) ? text : throw new FormatException("A text does not match its hash.");
    }

    private static string Text(JsonElement parent, string name) => Text(parent.GetProperty(name));

    private static string Text(JsonElement value) => value.GetString() ?? throw new FormatException("A text is null.");
}

/// <summary>One npm package in a bundle.</summary>
/// <param name="Name">Its name in the registry.</param>
/// <param name="Version">The exact version.</param>
/// <param name="Integrity">The hash of the archive that it came in, as npm verified it.</param>
public sealed record JailPackage(string Name, string Version, string Integrity);
