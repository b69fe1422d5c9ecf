namespace Jailed.Rewriter;

/// <summary>What rewritten code needs from the runtime. Each is passed to the wrapper under an injected name.</summary>
internal enum Checkpoint
{
    /// <summary><c>fuel = step()</c>: grants more steps, or stops the call.</summary>
    Step,

    /// <summary><c>check(x)</c>: returns x after checking its size and the call's limits.</summary>
    Check,

    /// <summary><c>text(x)</c>: x as a string or a number, converted at the moment when a template converts it.</summary>
    Text,

    /// <summary><c>join(...parts)</c>: a template's result, reserved before it is built.</summary>
    Join,

    /// <summary><c>spread(x, isLater)</c>: returns x after reserving for its elements, with those of the list's earlier spreads.</summary>
    Spread,

    /// <summary><c>keys(x)</c>: returns x after reserving for a list of its keys.</summary>
    Keys,

    /// <summary><c>less(a, b)</c>: <c>a &lt; b</c>, converting each side once. So too the next five.</summary>
    Less,
    Greater,
    AtMost,
    AtLeast,
    Equal,
    Unequal,

    /// <summary>An index that only a string or typed array too long to copy key by key has.</summary>
    FarIndex,

    /// <summary><c>rest(valueAtFarIndex)</c>: stops the call unless it is undefined, and returns a key that nothing has.</summary>
    Rest,

    /// <summary><c>name(x)</c>: x as the key of an accessor, unless it is too long to be a function's name.</summary>
    Name,

    /// <summary><c>import(specifier)</c>: the module's namespace, with a default export.</summary>
    Import,

    /// <summary><c>export(x)</c>: a module's function, in a box that no promise takes for a thenable. Anything else throws.</summary>
    Export,
}
