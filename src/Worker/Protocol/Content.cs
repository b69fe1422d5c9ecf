using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>Some of what is in a host object, for its proxy to keep.</summary>
/// <param name="Values">Each may be <see cref="Unread"/> or <see cref="HostObject.End"/>. A record's are in its shape's order.</param>
/// <param name="Count">That of all its items or entries, or -1 if unknown. With it, <paramref name="Names"/> is whole.</param>
/// <param name="Start">The index of the first value.</param>
/// <param name="Names">The keys of a dictionary's values.</param>
internal sealed record Content(object?[] Values, int Count = -1, int Start = 0, IReadOnlyList<string>? Names = null)
{
    /// <summary>In place of a value that is not read until the script asks.</summary>
    public static readonly object Unread = new();

    public HostKey KeyAt(int index) => Names is null ? Start + index : Names[index];

    public static Content Read(Message message, Func<object?> readValue)
    {
        var content = new Content(
            new object?[message.ReadInt()], message.ReadInt(), message.ReadInt(), message.ReadBool() ? message.ReadTexts() : null);
        for (var i = 0; i < content.Values.Length; i++) content.Values[i] = readValue();
        return content;
    }

    /// <summary>The values must follow.</summary>
    public void WriteHead(MessageWriter writer)
    {
        writer.Int(Values.Length).Int(Count).Int(Start).Bool(Names is not null);
        if (Names is not null) writer.Texts(Names);
    }
}

/// <summary>Sends a <see cref="HostShape"/>, which is names only.</summary>
internal static class Shapes
{
    public static MessageWriter Write(HostShape shape)
    {
        var writer = new MessageWriter(default).Byte((byte)shape.Form).Texts(shape.Members ?? []);
        writer.Bool(shape.IsListed).Texts(shape.KeptBack).Texts(shape.Extras ?? []).Bool(shape.HasNames).Texts(shape.Methods.Keys);
        foreach (var mostArguments in shape.Methods.Values) writer.Int(mostArguments);
        return writer;
    }

    public static HostShape Read(Message message)
    {
        var (form, members) = ((HostForm)message.ReadByte(), message.ReadTexts());
        var shape = new HostShape(form, form == HostForm.Record ? members : null)
        {
            IsListed = message.ReadBool(),
            KeptBack = message.ReadTexts(),
            Extras = message.ReadTexts(),
            HasNames = message.ReadBool(),
        };
        foreach (var method in message.ReadTexts()) shape.Methods[method] = message.ReadInt();
        return shape;
    }
}
