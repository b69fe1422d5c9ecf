using Jailed.Engines;
using Jailed.Tests.Support;
using Mono.Cecil;
using static Jailed.Tests.Layout.CompiledLibrary;

namespace Jailed.Tests.Layout;

public sealed class LayerTests
{
    private const string PrivateEngine = "JailedFunction.Engine";

    /// <summary>C# makes this class. Its delegates have no target, so they hold nothing.</summary>
    private const string CacheOfStaticDelegates = "<>O";

    /// <summary>From the bottom up.</summary>
    private static readonly string[] Order = """
        Contract/Text Contract/Errors Contract/Results Contract/Options Contract
        Rewriter Patterns
        Locales/Native Locales/Tags Locales/Time Locales/Numbers Locales/Dates Locales/Words Locales/Durations
        Capabilities/Requests Capabilities/Files Capabilities/Urls Capabilities/Network Capabilities/Programs Capabilities
        Host/Trees Host/Reflection Host/Contracts Host/Boundary Host/Conversion Host/Kinds Host/Serialized Host
        Engine/Internals Engine/Meters Engine/Compiled Engine/Shapes
        Compiler/Analysis Compiler/Emitting Compiler
        Globals Globals/Guards Globals/Intl Globals/Additions Globals/Permits Globals/Views Globals/Node Globals/Natives
        Execution/Telemetry Execution/Code Execution/Modules Execution/Compilation Execution/Calls
        Declarations
        Worker/Protocol Worker/Launching Worker/Confinement Worker/Child Worker/Serving Worker/Pool
        Runtime
        """.Split((char[])null, StringSplitOptions.RemoveEmptyEntries);

    private static readonly ModuleDefinition StockJint = Read(Path.Join(AppContext.BaseDirectory, "Jint.dll"));

    [Fact]
    public void Every_folder_has_its_place() => Assert.Equal(Order.Order(), Types.Select(FolderOf).Distinct().Order());

    [Fact]
    public void A_folder_uses_only_those_below_it() => AssertNone(
        from type in Types
        from used in UsedBy(type).OfType<TypeReference>()
        where Array.IndexOf(Order, FolderOf(used)) > Array.IndexOf(Order, FolderOf(type))
        select $"{FolderOf(type)}: {type.FullName} uses {FolderOf(used)}: {used.Name}");

    [Theory]
    [InlineData("Contract")]
    [InlineData("Rewriter")]
    [InlineData("Patterns")]
    [InlineData("Locales")]
    [InlineData("Capabilities")]
    [InlineData("Host")]
    [InlineData("Declarations")]
    [InlineData("Worker/Protocol")]
    [InlineData("Worker/Serving")]
    [InlineData("Worker/Pool")]
    public void A_folder_knows_nothing_of_the_engine(string folder) => AssertNone(
        from type in Types
        where IsIn(type, folder)
        from used in UsedBy(type).OfType<TypeReference>()
        where used.Scope.Name == PrivateEngine
        select $"{type.FullName} uses {used.FullName}");

    [Fact]
    public void Only_the_layers_that_the_meter_walks_hold_JavaScript_values() => AssertNone(
        from type in Types
        where !ObjectLayout.ScriptLayers.Contains(NamespaceOf(type)) && type.Name != CacheOfStaticDelegates
        from field in type.Fields
        where Parts(field.FieldType).OfType<TypeReference>().Any(part => part.Scope.Name == PrivateEngine)
        select field.FullName);

    [Fact]
    public void Only_the_engine_folder_uses_what_Jint_keeps_internal() =>
        AssertNone(Types.Where(type => !IsIn(type, "Engine")).SelectMany(InternalsUsedBy));

    [Fact]
    public void Uses_of_internals_are_seen() => Assert.NotEmpty(Types.Where(type => IsIn(type, "Engine")).SelectMany(InternalsUsedBy));

    [Fact]
    public void No_line_of_the_source_passes_140_columns() => AssertNone(
        from file in Directory.EnumerateFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
        where !file.Split(Path.DirectorySeparatorChar).Contains("obj")
        from line in File.ReadLines(file).Index()
        where line.Item.Length > 140
        select $"{Path.GetFileName(file)}:{line.Index + 1}");

    private static bool IsIn(TypeDefinition type, string folder) => (FolderOf(type) + "/").StartsWith(folder + "/", StringComparison.Ordinal);

    private static string NamespaceOf(TypeDefinition type) => type.DeclaringType is { } outer ? NamespaceOf(outer) : type.Namespace;

    private static void AssertNone(IEnumerable<string> faults) => Assert.True(!faults.Any(), string.Join('\n', faults.Distinct()));

    private static IEnumerable<string> InternalsUsedBy(TypeDefinition type) =>
        from used in UsedBy(type).Concat(type.Methods.Select(Overridden).OfType<MemberReference>())
        where (used as TypeReference ?? used.DeclaringType).Scope.Name.StartsWith(PrivateEngine, StringComparison.Ordinal)
        where !IsPublicInJint(used.Resolve())
        select $"{type.FullName} uses {used.FullName}";

    private static MethodDefinition Overridden(MethodDefinition method)
    {
        for (var level = method.DeclaringType.BaseType?.Resolve(); level is not null; level = level.BaseType?.Resolve())
        {
            if (method is { IsVirtual: true, IsNewSlot: false } && MetadataResolver.GetMethod(level.Methods, method) is { } found) return found;
        }

        return null;
    }

    private static bool IsPublicInJint(IMemberDefinition member)
    {
        var type = StockJint.GetType((member as TypeDefinition ?? member.DeclaringType).FullName);
        return type is not null && (member.DeclaringType is null || IsPublicInJint(member.DeclaringType)) && member switch
        {
            MethodDefinition => type.Methods.Any(m => m.FullName == member.FullName && (m.IsPublic || m.IsFamily || m.IsFamilyOrAssembly)),
            FieldDefinition => type.Fields.Any(f => f.FullName == member.FullName && (f.IsPublic || f.IsFamily || f.IsFamilyOrAssembly)),
            _ => type.IsPublic || type.IsNestedPublic || type.IsNestedFamily || type.IsNestedFamilyOrAssembly,
        };
    }
}
