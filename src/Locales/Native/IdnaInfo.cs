using System.Runtime.InteropServices;

namespace Jailed.Locales;

/// <summary>ICU's <c>UIDNAInfo</c>, which starts with its own size.</summary>
[StructLayout(LayoutKind.Explicit, Size = Length)]
internal struct IdnaInfo()
{
    private const short Length = 16;

    [FieldOffset(0)]
    public short Size = Length;

    [FieldOffset(4)]
    public int Errors;
}
