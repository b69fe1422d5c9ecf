using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Jailed.HostValues;

/// <summary>Converts a tree to a .NET type, under a call's limits. Each method gives the value or a <see cref="Mismatch"/>.</summary>
internal sealed class TreeConverter(HostCall call, bool readOnly)
{
    private List<object>? _expanding;
    private int _depth;

    public HostCall Call => call;

    /// <summary>The bytes of the trees that the host's own objects were expanded to.</summary>
    public long ExpandedSize { get; private set; }

    public object? Convert(object? tree, Type type, bool refuseNull = false)
    {
        var target = TargetOf(type);
        if (tree is null or Undefined) return FromNothing(tree, target, refuseNull);
        if (tree is HostReference reference) return FromReference(reference, target);
        if (tree is string text && FromText(text, target) is { } parsed) return parsed;
        if (target.Kind == TargetKind.Scalar) return ScalarConversion.Convert(tree, target.Type);
        if (target.Kind == TargetKind.Optional) return target.Build!(this, tree);
        Descend(tree);
        var value = target.Build is { } build ? build(this, tree)
            : target.Kind == TargetKind.Any || (target.Type.IsInstanceOfType(tree) && tree is not ScriptCallback) ? ToUntyped(tree)
            : Mismatch.Of(tree, type, target.Hint);
        Ascend(tree);
        return value;
    }

    /// <summary>Converts for a member of a contract, which may have a converter of its own.</summary>
    public object? Convert(object? tree, ContractMember member)
    {
        var isNumberText = tree is string && member.ReadsNumbersFromText && Serializer.IsNumber(TargetOf(member.Type).Type);
        var isOwn = tree is HostReference reference && member.Type.IsInstanceOfType(reference.Target);
        return (member.IsConverted || isNumberText) && tree is not (null or Undefined) && !isOwn
            ? JsonConversion.Read(this, tree, member.Slot)
            : Convert(tree, member.Type, refuseNull: !(member.Property.AssociatedParameter?.IsNullable ?? member.Property.IsSetNullable));
    }

    public static object Finish(List<object?> items, bool readOnly) => readOnly ? new ReadOnlyCollection<object?>(items) : items;

    public static object Finish(Dictionary<string, object?> entries, bool readOnly) =>
        readOnly ? new ReadOnlyDictionary<string, object?>(entries) : entries;

    /// <summary>Runs <paramref name="convert"/> on what is in a host's object, unless that object contains itself.</summary>
    public object? Expand(HostReference reference, Func<object?, object?> convert)
    {
        _expanding ??= [];
        if (_expanding.Contains(reference.Target, ReferenceEqualityComparer.Instance))
        {
            return new Mismatch("contains itself");
        }

        _expanding.Add(reference.Target);
        var expanded = reference.Expand();
        ExpandedSize += TreeSize.Of(expanded);
        var value = expanded as Mismatch ?? convert(expanded);
        _expanding.RemoveAt(_expanding.Count - 1);
        return value;
    }

    /// <summary>Call before converting the children of a node, and <see cref="Ascend"/> after.</summary>
    public void Descend(object? tree)
    {
        if (HasChildren(tree))
        {
            call.EnterLevel(++_depth);
        }
    }

    public void Ascend(object? tree) => _depth -= HasChildren(tree) ? 1 : 0;

    /// <summary>It also polls, since it is asked for every value.</summary>
    public TargetType TargetOf(Type type)
    {
        call.Poll();
        return TargetType.Known(type, call.Serializer) ?? Learn(type);
    }

    /// <summary>Runs a constructor, setter or <c>Add</c> of <paramref name="type"/>. Its exception becomes a mismatch.</summary>
    public object? RunHostCode(Type type, Func<object?> work) =>
        call.TryRun(work, static work => work(), out var result) is { } failure ? Mismatch.Refused(type, failure) : result;

    private static bool HasChildren(object? tree) => tree is IReadOnlyList<object?> or IReadOnlyDictionary<string, object?>;

    private TargetType Learn(Type type) => call.Prepare(() => TargetType.Of(type, call.Serializer));

    private object? FromNothing(object? tree, TargetType target, bool refuseNull)
    {
        if (target.Kind == TargetKind.Optional) return target.AllowsNull ? null : RuntimeHelpers.GetUninitializedObject(target.Type);
        if (tree is null && !target.AllowsNull && target.Type == typeof(JsonElement))
        {
            return JsonConversion.Convert(this, tree, target.Type);
        }

        return target.AllowsNull && !refuseNull ? null : Mismatch.Of(tree, target.Type);
    }

    private object? FromReference(HostReference reference, TargetType target)
    {
        var (type, own) = (target.Type, reference.Target);
        if (type.IsInstanceOfType(own)) return own;
        if (own is IExposure exposure && type.IsInstanceOfType(exposure.Target)) return exposure.Target;
        if (target.Kind == TargetKind.Optional) return target.Build!(this, reference);
        if (type == typeof(string) && call.Prepare(() => TextForm.Of(own.GetType())) is { } text)
        {
            return RunHostCode(type, () => text.Format(own));
        }

        return target.Kind is TargetKind.Scalar or TargetKind.Delegate or TargetKind.Other
            ? Mismatch.Of(reference, type, target.Hint)
            : Expand(reference, expanded => Convert(expanded, type));
    }

    /// <summary>Null unless the type reads text in a way of its own.</summary>
    private object? FromText(string text, TargetType target)
    {
        if (target.Parse is { } parse) return RunHostCode(target.Type, () => parse(text)) ?? Mismatch.Of(text, target.Type);
        return target.NumberText is { } slot ? JsonConversion.Read(this, text, slot) : null;
    }

    private object? ToUntyped(object tree)
    {
        switch (tree)
        {
            case ScriptCallback:
                return new Mismatch("is a function, which only a parameter of a delegate type can take");
            case IReadOnlyList<object?> items:
                var list = new List<object?>(items.Count);
                for (var i = 0; i < items.Count; i++)
                {
                    list.Add(Convert(items[i], typeof(object)));
                    if (list[i] is Mismatch mismatch)
                    {
                        return mismatch.Under(i);
                    }
                }

                return Finish(list, readOnly);
            case IReadOnlyDictionary<string, object?> entries:
                var dictionary = new Dictionary<string, object?>(entries.Count);
                foreach (var (key, entry) in entries)
                {
                    if ((dictionary[key] = Convert(entry, typeof(object))) is Mismatch mismatch)
                    {
                        return mismatch.Under(key);
                    }
                }

                return Finish(dictionary, readOnly);
            default:
                return tree;
        }
    }
}
