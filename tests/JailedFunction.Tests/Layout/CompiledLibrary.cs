using System.Text.RegularExpressions;
using Jailed.Tests.Support;
using Mono.Cecil;

namespace Jailed.Tests.Layout;

/// <summary>What the types in each folder of the core library use, read from its compiled code.</summary>
internal static class CompiledLibrary
{
    private static readonly Regex Declaration = new(
        @"^(?:internal|public) (?:\w+ )*?(?:class|struct|interface|enum|record(?: struct)?|delegate \S+) (\w+)", RegexOptions.Multiline);

    private static readonly Dictionary<string, string> Folders = FindFolders();

    public static List<TypeDefinition> Types { get; } =
        [.. Read(typeof(JailedFunction).Assembly.Location).GetTypes().Where(type => FolderOf(type) is not null)];

    public static ModuleDefinition Read(string path)
    {
        var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        return ModuleDefinition.ReadModule(path, new() { AssemblyResolver = resolver });
    }

    /// <summary>Such as <c>Host/Kinds</c>. Null for a type that is not in the library's source.</summary>
    public static string FolderOf(TypeReference type) =>
        type.DeclaringType is { } outer ? FolderOf(outer)
        : type.Scope.Name == "JailedFunction.dll" ? Folders.GetValueOrDefault(type.Name.Split('`')[0]) : null;

    /// <summary>The types and members that a type names, in its signatures and in its code.</summary>
    public static IEnumerable<MemberReference> UsedBy(TypeDefinition type)
    {
        var bodies = type.Methods.Where(method => method.HasBody).Select(method => method.Body);
        IEnumerable<MemberReference> named =
        [
            type.BaseType,
            .. type.Interfaces.Select(contract => contract.InterfaceType),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(method => method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType)),
            .. bodies.SelectMany(body => body.Instructions).Select(step => step.Operand).OfType<MemberReference>(),
        ];
        return named.SelectMany(Parts);
    }

    public static IEnumerable<MemberReference> Parts(MemberReference used) => used switch
    {
        null or GenericParameter => [],
        GenericInstanceType type => type.GenericArguments.Append(type.ElementType).SelectMany(Parts),
        TypeSpecification type => Parts(type.ElementType),
        TypeReference => [used],
        GenericInstanceMethod method => method.GenericArguments.SelectMany(Parts).Concat(Parts(method.ElementMethod)),
        _ => Parts(used.DeclaringType).Append(used),
    };

    private static Dictionary<string, string> FindFolders()
    {
        var root = Repository.PathOf("src");
        var found =
            from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            let folder = Path.GetRelativePath(root, Path.GetDirectoryName(file)).Replace('\\', '/')
            where !folder.Split('/').Any(name => name is "Cli" or "Hosting" or "Npm" or "obj")
            from declared in Declaration.Matches(File.ReadAllText(file))
            select (declared.Groups[1].Value, folder);
        return found.Distinct().ToDictionary();
    }
}
