namespace Jailed.Compiler;

/// <summary>What this process has asked the compiler for, and what it got. Only the compiler's thread writes.</summary>
internal static class CompilerCounts
{
    public static (int Asked, int Compiled) Functions { get; private set; }

    public static (int Asked, int Compiled) Loops { get; private set; }

    public static void Note(bool isFunction, bool isCompiled)
    {
        var gain = isCompiled ? 1 : 0;
        if (isFunction) Functions = (Functions.Asked + 1, Functions.Compiled + gain);
        else Loops = (Loops.Asked + 1, Loops.Compiled + gain);
    }
}
