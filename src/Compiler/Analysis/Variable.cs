using Acornima.Ast;

namespace Jailed.Compiler;

internal enum Declared
{
    Parameter,
    Arguments,

    /// <summary>With <c>var</c> or <c>function</c>, so that it can be used from the start of its scope.</summary>
    Hoisted,
    Let,
    Const,
}

internal sealed class Variable(string name, LexicalScope scope, Declared how)
{
    public string Name => name;

    public LexicalScope Scope => scope;

    public Declared How => how;

    /// <summary>
    /// True if it lives in one of Jint's environments. That is so when other code sees it, and when some use of it may be an
    /// error, since an environment checks each use.
    /// </summary>
    public bool IsShared { get; set; }

    /// <summary>True if it may be read while it still has the <c>undefined</c> that it began with.</summary>
    public bool MayBeUnset { get; set; }

    public bool IsOperand { get; set; }

    /// <summary>The expressions whose values it takes. Null stands for any value.</summary>
    public List<Node?> Stores { get; } = [];

    public Kind Kind { get; set; }
}
