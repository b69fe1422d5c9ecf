namespace Jailed.HostValues;

/// <summary>Values that stand for one other value.</summary>
internal static class StandInKinds
{
    /// <summary>An F# option is its value, or null.</summary>
    public static HostKind? OptionKindOf(Type type)
    {
        if (KnownTypes.OptionItemOf(type) is not { } item) return null;
        var (value, isNone) = (type.GetProperty("Value")!, type.GetProperty("IsValueNone"));
        return new(HostForm.Optional, (_, option, _) => isNone?.GetValue(option) is true ? null : value.GetValue(option)) { Item = item };
    }

    /// <summary>A record with a text of its own. That of an XML node is all its data, so its properties are not its keys.</summary>
    public static HostKind? TextKindOf(Type type)
    {
        if (TextForm.Of(type) is not { } text) return null;
        var members = !KnownTypes.IsXml(type) ? MemberUse.Own : KnownTypes.Is(type, KnownTypes.XmlNode) ? MemberUse.None : MemberUse.Extra;
        return HostRecord.KindOf(type) with { Text = text, Members = members };
    }

    /// <summary>An XmlNode enumerates its children, and is no list for that.</summary>
    public static HostKind? XmlKindOf(Type type) => KnownTypes.IsXml(type) ? TextKindOf(type) : null;
}
