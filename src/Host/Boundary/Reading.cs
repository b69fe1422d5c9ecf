namespace Jailed.HostValues;

/// <summary>What a key holds, and where that came from.</summary>
internal readonly record struct Reading(Origin Origin, object? Value, double Number = 0)
{
    public static Reading Missing => default;

    public bool IsMissing => Origin == Origin.Missing;

    public object? Boxed => Origin == Origin.Number ? Number : Value;

    public static Reading Of(double number) => new(Origin.Number, null, number);

    public static Reading Stored(object? value) => new(Origin.Stored, value);
}

/// <summary>Decides whose memory a value is.</summary>
internal enum Origin : byte
{
    Missing,

    /// <summary>The value is in <see cref="Reading.Number"/>, which saves a box.</summary>
    Number,

    /// <summary>The host holds it.</summary>
    Stored,

    /// <summary>The host's code returned it, so an object may exist only for the script. A string is the host's.</summary>
    Computed,

    /// <summary>It was made for this reading, and is the script's.</summary>
    Made,

    /// <summary>A string that is the script's, and for which room has been reserved.</summary>
    Decoded,
}
