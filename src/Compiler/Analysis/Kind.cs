namespace Jailed.Compiler;

/// <summary>How compiled code holds a value. Int is part of Number, Bool of Boxed, and all are part of Mixed.</summary>
internal enum Kind
{
    /// <summary>Not known yet.</summary>
    None,
    Int,
    Number,
    Bool,

    /// <summary>Any value, as Jint's object.</summary>
    Boxed,

    /// <summary>Any value, as <see cref="Engines.Mixed"/>.</summary>
    Mixed,
}

internal static class KindOrder
{
    public static bool IsNumeric(this Kind kind) => kind is Kind.Int or Kind.Number;

    public static bool IsObject(this Kind kind) => kind is Kind.Boxed or Kind.Mixed;

    /// <summary>The least kind that has both.</summary>
    public static Kind With(this Kind kind, Kind other)
    {
        var (low, high) = kind < other ? (kind, other) : (other, kind);
        return low.IsNumeric() && !high.IsNumeric() ? Kind.Mixed : high;
    }
}
