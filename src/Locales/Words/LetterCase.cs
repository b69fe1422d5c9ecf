using static Jailed.Locales.Icu;

namespace Jailed.Locales;

/// <summary>Capitals and small letters, in the languages that have rules of their own for them.</summary>
internal static unsafe class LetterCase
{
    public static bool HasOwnRules(string language) => language is "az" or "el" or "lt" or "tr";

    public static string Change(string text, string language, bool toUpper) => IcuText.Read((ref buffer, capacity, ref status) =>
        (toUpper ? u_strToUpper : u_strToLower)(ref buffer, capacity, ref IcuText.Start(text), text.Length, language, ref status));
}
