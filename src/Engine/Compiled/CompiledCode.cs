using Jint.Native;

namespace Jailed.Engines;

/// <summary>A function or a loop as machine code, for any number of engines. What differs between them is in a closure.</summary>
internal sealed class CompiledCode : ISharedBetweenCalls
{
    public required Func<Frame, JsValue> Body { get; init; }

    /// <summary>A bound on the bytes of native stack that the body takes.</summary>
    public required int MostStack { get; init; }

    public required Site[] Sites { get; init; }

    /// <summary>The variables that it reaches through cells.</summary>
    public required Layout OuterNames { get; init; }

    /// <summary>For wording errors. The innermost of a name comes last.</summary>
    public required VariableSlot[] Variables { get; init; }

    public required int SlotCount { get; init; }

    /// <summary>The most that a generator saves at a yield.</summary>
    public required int NumberCount { get; init; }

    /// <summary>Without a rest parameter.</summary>
    public required int ParameterCount { get; init; }

    public required Needs Needs { get; init; }

    /// <summary>False for an arrow whose body is an expression. As in the interpreter, its caller makes some of its errors.</summary>
    public required bool HasStatements { get; init; }
}

/// <summary>What a frame must be given besides the parameters.</summary>
[Flags]
internal enum Needs
{
    Nothing = 0,
    This = 1,

    /// <summary>One of Jint's function environments, through which arrows, <c>super</c> and <c>new.target</c> work.</summary>
    ThisScope = 2,
    ArgumentList = 4,
}

/// <summary>The slot that has a variable, or else its environment, while the text from Start to End runs.</summary>
internal readonly record struct VariableSlot(string Name, int Start, int End, int Slot);
