using Acornima;
using Acornima.Ast;

namespace Jailed.Rewriter;

internal static class Identifiers
{
    private const int MaxLength = 1024;

    /// <summary>Whether a variable in a strict async function can have this name.</summary>
    public static bool IsBindable(string? name)
    {
        if (name is null or "await" or "eval" or "arguments" or { Length: 0 or > MaxLength }) return false;
        if (GlobalChecker.IsLanguageConstant(name)) return false;
        try
        {
            return new Parser().ParseExpression(name, strict: true) is Identifier identifier && identifier.Name == name;
        }
        catch (Exception e) when (e is ParseErrorException or InsufficientExecutionStackException)
        {
            return false;
        }
    }
}
