using Mono.Cecil;

namespace Jailed.EngineBuilder;

/// <summary>An assembly from NuGet under a name of ours, whose types only the library can see.</summary>
internal sealed class PrivateCopy : IDisposable
{
    private const string Library = "JailedFunction";
    private const string FriendAttribute = "InternalsVisibleToAttribute";

    private static readonly Dictionary<string, string> PrivateNames = new()
    {
        ["Jint"] = Library + ".Engine",
        ["Acornima"] = Library + ".Parser",
    };

    private readonly DefaultAssemblyResolver _resolver = new();

    public PrivateCopy(string folder, string name)
    {
        _resolver.AddSearchDirectory(folder);
        Module = ModuleDefinition.ReadModule(Path.Join(folder, name + ".dll"), new() { AssemblyResolver = _resolver });
    }

    public ModuleDefinition Module { get; }

    /// <summary>Lets the library use and override every member, under the compiler's checks.</summary>
    public void OpenMembers()
    {
        foreach (var type in Module.GetTypes())
        {
            if (type.IsNested) type.IsNestedPublic = true;
            foreach (var field in type.Fields) field.IsPublic = true;
            foreach (var method in type.Methods.Where(method => method.Name != ".cctor")) method.IsPublic = true;
        }
    }

    public void Save(string folder)
    {
        foreach (var type in Module.Types) type.IsNotPublic = true;
        AllowPrecompiling();
        ReplaceAttributes();
        var name = PrivateNames[Module.Assembly.Name.Name];
        Module.Name = name + ".dll";
        Module.Attributes &= ~ModuleAttributes.StrongNameSigned;
        AssemblyNameReference[] names = [Module.Assembly.Name, .. Module.AssemblyReferences];
        foreach (var known in names.Where(other => PrivateNames.ContainsKey(other.Name))) Rename(known);

        // Writing looks up the types of enums, in the copies that were saved before.
        _resolver.AddSearchDirectory(Directory.CreateDirectory(folder).FullName);
        Module.Write(Path.Join(folder, Module.Name), new() { DeterministicMvid = true });
    }

    public void Dispose()
    {
        Module.Dispose();
        _resolver.Dispose();
    }

    private static void Rename(AssemblyNameReference name) =>
        (name.Name, name.PublicKey, name.PublicKeyToken, name.HasPublicKey) = (PrivateNames[name.Name], [], [], false);

    /// <summary>A method marked AggressiveOptimization gets no ReadyToRun code, and is fully compiled at its first call.</summary>
    private void AllowPrecompiling()
    {
        foreach (var method in Module.GetTypes().SelectMany(type => type.Methods)) method.AggressiveOptimization = false;
    }

    private void ReplaceAttributes()
    {
        // Nothing here is safe to trim: the library finds fields by reflection.
        var attributes = Module.Assembly.CustomAttributes;
        var dropped = attributes.Where(attribute => attribute.AttributeType.Name == FriendAttribute
            || attribute.ConstructorArguments is [{ Value: "IsTrimmable" or "IsAotCompatible" }, _]);
        foreach (var attribute in dropped.ToList()) attributes.Remove(attribute);

        var type = new TypeReference("System.Runtime.CompilerServices", FriendAttribute, Module, Module.TypeSystem.CoreLibrary);
        var constructor = new MethodReference(".ctor", Module.TypeSystem.Void, type) { HasThis = true };
        constructor.Parameters.Add(new(Module.TypeSystem.String));
        foreach (var friend in PrivateNames.Values.Append(Library))
        {
            attributes.Add(new(constructor) { ConstructorArguments = { new(Module.TypeSystem.String, friend) } });
        }
    }
}
