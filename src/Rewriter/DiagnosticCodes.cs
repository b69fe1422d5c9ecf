namespace Jailed.Rewriter;

/// <summary>Hosts match on these codes, so a code never changes its meaning.</summary>
internal static class DiagnosticCodes
{
    public const string SyntaxError = "JF1001";
    public const string NotOneFunction = "JF1002";
    public const string SyntaxRefused = "JF1003";
    public const string SyntaxSwitchedOff = "JF1004";
    public const string WrongForm = "JF1005";
    public const string NotErasable = "JF1006";
    public const string UnknownName = "JF2001";
    public const string RefusedName = "JF2002";
    public const string AssignedGlobal = "JF2003";
    public const string RefusedMember = "JF2004";
    public const string SourceTooLong = "JF3001";
    public const string NestedTooDeeply = "JF3002";
    public const string LiteralTooLong = "JF3003";
    public const string TooComplex = "JF3004";
    public const string ComputedModuleName = "JF4001";
    public const string ModuleUnavailable = "JF4002";
}
