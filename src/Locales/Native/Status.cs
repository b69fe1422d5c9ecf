namespace Jailed.Locales;

/// <summary>ICU's <c>UErrorCode</c>. Once it holds an error, each function that is given it does nothing.</summary>
internal record struct Status(int Code)
{
    public const int BufferOverflow = 15;

    /// <exception cref="IcuException">It holds an error, and not just a warning.</exception>
    public readonly void Check()
    {
        if (Code > 0) throw new IcuException(Code);
    }
}

/// <summary>ICU refused what it was asked.</summary>
internal sealed class IcuException(int code) : Exception
{
    public unsafe string Name => IcuText.Ascii(Icu.u_errorName(code))!;
}
