using System.Reflection;
using System.Text;
using Jailed.Declarations;
using Jailed.HostValues;

namespace Jailed;

/// <summary>Describes what a function will be given, for the editor in which its author writes it.</summary>
public static class JailDeclarations
{
    /// <summary>
    /// Returns the text of a TypeScript <c>.d.ts</c> file with the globals, and the function's own type as <c>Jailed.Main</c> and
    /// <c>Jailed.AsyncMain</c>. Give each global and argument as its <see cref="Type"/>, or as a value such as a
    /// <see cref="JailExposure"/> or a delegate.
    /// </summary>
    /// <param name="globalNames">The names that the function is compiled with.</param>
    /// <param name="globals">A type or a value for each of those names: any object's properties, or a dictionary.</param>
    /// <param name="args">A type or a value for each argument.</param>
    /// <param name="resultType">The type that the host converts the result to, if any.</param>
    /// <param name="options">Decides what is read-only, how members are named, and which built-ins are declared.</param>
    /// <exception cref="ArgumentException">
    /// An option, a name or a type is not valid, a global is missing or was not declared, or the form takes no arguments.
    /// </exception>
    public static string Generate(
        IEnumerable<string>? globalNames = null,
        object? globals = null,
        object?[]? args = null,
        Type? resultType = null,
        JailOptions? options = null)
    {
        List<string> names = [.. globalNames ?? []];
        OptionChecks.Validate(options ??= OptionChecks.Defaults);
        OptionChecks.ValidateNames(names);
        OptionChecks.ValidateArguments(options.Form, args);
        var values = new DeclaredGlobals(names).Bind(globals);
        var (aliases, serializer) = (new Aliases(), options.SerializerOptions is { } json ? Serializer.For(json) : null);
        var globalViews = new ViewTypes(aliases, isWritable: !options.ReadOnlyGlobals, serializer);
        var argumentViews = new ViewTypes(aliases, isWritable: !options.ReadOnlyArguments, serializer);

        var parameters = string.Join(
            ", ", (args ?? []).Select((argument, index) => $"arg{index + 1}: {argumentViews.OfGiven(argument, isGlobal: false)}"));
        var result = resultType is null ? "any" : argumentViews.Inputs.Of(Annotated.Given(resultType));
        var constants = names.ConvertAll(name => BuiltInDeclarations.IsInStandardLibrary(name)
            ? $"// The host's {name} is left out: TypeScript cannot declare a built-in again."
            : $"declare const {name}: {globalViews.OfGiven(Read(values, globals, name), isGlobal: true)};");

        // TypeScript wants the result of an async function to be a promise and nothing else.
        string[] mains =
        [
            $"type {Aliases.Main} = ({parameters}) => {TypeText.Awaitable(result)};",
            $"type {Aliases.AsyncMain} = ({parameters}) => Promise<{result}>;",
        ];
        var builtIns = BuiltInDeclarations.For(
            options.BuiltIns.Restrictions,
            mayFetch: options.Permissions.Hosts.Count > 0,
            names,
            [.. options.Modules?.Keys ?? [], .. options.Bundle?.Specifiers ?? []]);

        // In a JavaScript file, TypeScript knows these names by itself.
        var isTypedModule = options.Form == JailSourceForm.Function && TypeErasure.IsTypeScript(options.FileName);
        if (isTypedModule) constants.AddRange(CommonJsConstants(names));
        var text = new StringBuilder("declare namespace Jailed {\n");
        foreach (var alias in mains.Concat(aliases.Define()))
        {
            text.Append(TypeText.Indent(alias)).Append('\n');
        }

        return text.Append("}\n\n").AppendJoin('\n', constants.Concat(builtIns)).Append('\n').ToString();
    }

    private static IEnumerable<string> CommonJsConstants(List<string> globalNames)
    {
        if (!globalNames.Contains("module")) yield return $"declare const module: {{ exports: Jailed.{Aliases.Main} }};";
        if (!globalNames.Contains("exports")) yield return "declare const exports: Record<string, any>;";
    }

    // A property that holds a Type reads as undefined, since no script may see one.
    private static object? Read(BoundGlobals values, object? globals, string name)
    {
        var value = values.Read(name);
        if (value is not Undefined) return value;

        var member = HostType.Of(globals!.GetType()).Members.Last(member => member.ClrName == name || member.Name == name);
        var declaration = Surface.DeclarationOf(globals.GetType(), member);
        return member.Type != typeof(Type) ? member.Type
            : declaration is PropertyInfo property ? property.GetValue(globals)
            : ((FieldInfo)declaration).GetValue(globals);
    }
}
