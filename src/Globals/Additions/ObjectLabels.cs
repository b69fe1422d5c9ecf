using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;

namespace Jailed.Globals;

/// <summary>
/// The text around an object's items. The name stands for it below the last level. The head is all that is shown of such as a
/// date or a function, unless that has properties.
/// </summary>
internal readonly record struct ObjectLabel(string Name, string Head = "", string Open = "{", string Close = "}")
{
    public string WhenEmpty => Head == "" ? Open + Close : Head;
}

/// <summary>Names objects for an <see cref="Inspector"/>.</summary>
internal static class ObjectLabels
{
    private const int MaxNameLength = 256;

    public static string Count(long count, string what) => $"{count} {what}{(count == 1 ? "" : "s")}";

    public static string More(long count, string what) => "... " + Count(count, "more " + what);

    /// <summary>It runs no code of the script's.</summary>
    public static ObjectLabel Brief(ObjectInstance value, bool isNested, Func<JsValue, string> show)
    {
        var name = NameOf(DataOf(value.StoredPrototype, "constructor")) ?? "Object";
        var plain = new ObjectLabel("[Object]");
        return value switch
        {
            { IsProxy: true } => plain with { Head = "[Proxy]" },
            _ when value.IsCallable() => plain with { Head = $"[Function{NameAfterKind(value)}]" },
            JsError error => plain with { Head = isNested ? $"[{ErrorStack.Headline(error)}]" : ErrorStack.Headline(error) },
            JsDate or JsRegExp => plain with { Head = TextOf(value) },
            JsArrayBuffer buffer => plain with { Head = $"ArrayBuffer {{ byteLength: {buffer.ByteLength} }}" },
            IJsPrimitive { PrimitiveValue: var inner } => plain with { Head = $"[{name}: {(inner is JsString ? inner : show(inner))}]" },
            JsMap or JsSet => plain with { Open = $"{ObjectKinds.Of(value)}{SizeOf(value)} {{" },
            JsTypedArray => plain with { Open = $"{name}{SizeOf(value)} [", Close = "]" },
            { IsAnyArray: true } => new("[Array]", Open: "[", Close: "]"),
            _ => name == "Object" ? plain : plain with { Open = name + " {" },
        };
    }

    public static ObjectLabel Full(Sandbox sandbox, ObjectInstance value, Func<JsValue, string> show)
    {
        var (kind, name) = (ObjectKinds.Of(value), ClassOf(sandbox, value));
        var tag = TagOf(value) is { } given && given != name && (name is not null || given != kind) ? $" [{given}]" : "";
        string Title(string size) => (name is null ? $"[{kind}{size}: null prototype]" : name + size) + tag;
        var isOrdinary = name == kind && tag == "";
        var (label, before) = (new ObjectLabel(name is null ? Title("") : $"[{Title("")}]"), isOrdinary ? "" : Title("") + " ");
        var note = name is null ? " (null prototype)" : name == kind ? "" : $" ({name})";
        return value switch
        {
            _ when ObjectKinds.IsClass(value) => label with { Head = ClassHead(value) },
            _ when value.IsCallable() => label with { Head = $"[{kind}{(name is null ? note : "")}{NameAfterKind(value)}]" },
            JsError => label with { Head = StackOf(sandbox, value, name) },
            JsDate or JsRegExp => label with { Head = before + TextOf(value) },
            IJsPrimitive { PrimitiveValue: var inner } => label with { Head = $"[{kind}{note}: {show(inner)}]" },
            JsArguments => label with { Open = "[Arguments] {" },
            JsMap or JsSet => label with { Open = Title(SizeOf(value)) + " {" },
            { IsAnyArray: true } when isOrdinary => label with { Open = "[", Close = "]" },
            JsTypedArray or { IsAnyArray: true } => label with { Open = Title(SizeOf(value)) + " [", Close = "]" },
            _ => kind == "Object" && isOrdinary ? label : label with { Open = Title("") + " {" },
        };
    }

    private static JsValue? DataOf(ObjectInstance? owner, JsValue key) =>
        owner is { IsProxy: false } && owner.GetOwnProperty(key) is var property && property.IsDataDescriptor() ? property.Value : null;

    private static string? AsName(JsValue? value) => value is JsString { Length: > 0 and < MaxNameLength } name ? name.ToString() : null;

    private static string? NameOf(JsValue? function) => AsName(DataOf(function as ObjectInstance, "name"));

    private static string NameAfterKind(ObjectInstance function) => NameOf(function) is { } name ? $": {name}" : " (anonymous)";

    private static string ClassHead(ObjectInstance type) =>
        $"[class {NameOf(type) ?? "(anonymous)"}{(NameOf(type.StoredPrototype) is { } parent ? $" extends {parent}" : "")}]";

    /// <summary>The nearest class that has a name. Null for an object without a prototype.</summary>
    private static string? ClassOf(Sandbox sandbox, ObjectInstance value)
    {
        if (value.IsCallable() && value.StoredPrototype is not null) return ObjectKinds.Of(value);
        for (var prototype = value.StoredPrototype; prototype is not null; prototype = prototype.StoredPrototype)
        {
            sandbox.Poll();
            var type = DataOf(prototype, "constructor") as ObjectInstance;
            if (NameOf(type) is { } name && DataOf(type, "prototype") is ObjectInstance own && InheritsFrom(value, own)) return name;
        }

        return value.StoredPrototype is null ? null : "Object";
    }

    private static bool InheritsFrom(ObjectInstance value, ObjectInstance wanted)
    {
        var prototype = value.StoredPrototype;
        while (prototype is not null && !ReferenceEquals(prototype, wanted)) prototype = prototype.StoredPrototype;
        return prototype is not null;
    }

    /// <summary>A tag that is listed among the properties is not said twice.</summary>
    private static string? TagOf(ObjectInstance value) =>
        value.GetOwnProperty(GlobalSymbolRegistry.ToStringTag).Enumerable ? null : AsName(value.Get(GlobalSymbolRegistry.ToStringTag));

    private static string SizeOf(ObjectInstance value) => value switch
    {
        JsMap map => $"({map.Size})",
        JsSet set => $"({set.Size})",
        JsTypedArray view => $"({view.Length})",
        _ => $"({value.ReadLength()})",
    };

    private static string TextOf(ObjectInstance value) => value switch
    {
        JsRegExp pattern => $"/{pattern.Source}/{pattern.Flags}",
        JsDate date when !double.IsNaN(date.DateValue) => date.ToIsoText(),
        _ => "Invalid Date",
    };

    /// <summary>A subclass that did not set <c>name</c> is still named, and an error with no frames stands in brackets.</summary>
    private static string StackOf(Sandbox sandbox, ObjectInstance error, string? type)
    {
        var stack = error.Get("stack") is JsString { Length: > 0 } text ? text.ToString() : ErrorStack.Headline((JsError)error);
        sandbox.Reserve(4.0 * stack.Length);
        var name = AsName(error.Get(PropertyKeys.Name)) ?? "";
        var first = stack.AsSpan(0, stack.AsSpan().IndexOfAny(':', '\n') is >= 0 and var end ? end : stack.Length);
        if (type is not null && type != name && first.SequenceEqual(name) && name.EndsWith("Error", StringComparison.Ordinal))
        {
            stack = (type.Contains(name, StringComparison.Ordinal) ? type : $"{type} [{name}]") + stack[name.Length..];
        }

        return stack.Contains("\n    at ", StringComparison.Ordinal) ? stack : $"[{stack}]";
    }
}
