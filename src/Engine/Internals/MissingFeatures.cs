using Acornima.Ast;
using Jint;
using Jint.Native;
using Jint.Native.Object;

namespace Jailed.Engines;

/// <summary>A call, which is its realm's <c>HostDefined</c>.</summary>
internal interface IRunsModules
{
    /// <summary>Null until a module runs.</summary>
    IModuleSurroundings? Surroundings { get; }
}

/// <summary>What a call gives its modules.</summary>
internal interface IModuleSurroundings
{
    /// <summary>Empty for the modules' global object, a name for one of Node's modules, and null for any other object.</summary>
    string? NameOf(ObjectInstance value);

    /// <summary>One of Node's modules, if it was loaded.</summary>
    JsValue? Loaded(string specifier);
}

/// <summary>
/// Words the failure of a module that used what does not exist here. To a module all such things are undefined, so that its
/// feature tests work, and this runs only when one has made an operation fail. It runs no script code.
/// </summary>
internal static class MissingFeatures
{
    public const string CodeFromStrings = "to make code from strings";

    private static readonly HashSet<string> OfDom =
    [
        "window", "document", "location", "history", "screen", "customElements", "getComputedStyle", "requestAnimationFrame",
        "localStorage", "sessionStorage", "DOMParser", "XMLSerializer", "MutationObserver", "Node", "NodeFilter", "NodeList",
        "Document", "DocumentFragment", "Element", "SVGElement", "Image", "OffscreenCanvas", "Window",
    ];

    /// <summary>Why an operand is undefined, if it is in a module and names a missing global or a missing part of a Node module.</summary>
    public static string? Explain(Engine engine, Node? operand)
    {
        if (operand is null || engine.Realm.HostDefined is not IRunsModules { Surroundings: { } surroundings }) return null;
        if (StackTraces.ModuleAt(operand.Location) is not { } subject) return null;
        return new ValueOrigins(engine, surroundings).Of(operand) is ({ } value, { Length: > 0 } path) && value.IsUndefined()
            ? Sentence(subject, NeedFor(path))
            : null;
    }

    /// <summary>Null unless it is a module that runs.</summary>
    public static string? RunningModuleNeeds(Engine engine, string need) =>
        StackTraces.RunningModule(engine) is { } subject ? Sentence(subject, need) : null;

    private static string Sentence(string subject, string need) => $"{subject} needs {need}, which is not available here.";

    private static string NeedFor(string path) => path switch
    {
        "WebAssembly" => path,
        "eval" => CodeFromStrings,
        _ when path.Contains('.') => path.Quoted(),
        _ when OfDom.Contains(path) || path.StartsWith("HTML", StringComparison.Ordinal) => $"a DOM (the global {path.Quoted()})",
        _ => $"the global {path.Quoted()}",
    };
}
