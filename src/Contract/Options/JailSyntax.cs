namespace Jailed;

/// <summary>
/// The parts of the language that a host can switch off. Arrows, <c>let</c>, <c>const</c>, literals, spread,
/// destructuring, operators, calls, <c>if</c>, <c>switch</c> and <c>throw</c> are always on.
/// </summary>
[Flags]
public enum JailSyntax
{
    /// <summary>Only what is always on.</summary>
    None = 0,

    /// <summary><c>for</c> in all its forms, <c>while</c> and <c>do</c>.</summary>
    Loops = 1,

    /// <summary><c>async</c> and <c>await</c>.</summary>
    Async = 2,

    /// <summary><c>function</c>, object methods and accessors, and <c>this</c> outside a class.</summary>
    Functions = 4,

    /// <summary><c>class</c>, with its methods and fields.</summary>
    Classes = 8,

    /// <summary><c>function*</c> and <c>yield</c>.</summary>
    Generators = 16,

    /// <summary>Regular expressions, as literals and from strings.</summary>
    RegularExpressions = 32,

    /// <summary><c>try</c>, <c>catch</c> and <c>finally</c>.</summary>
    TryCatch = 64,

    /// <summary><c>var</c>.</summary>
    Var = 128,

    /// <summary>Labelled statements.</summary>
    Labels = 256,

    /// <summary>The minimal preset: what is always on, loops and <c>await</c>.</summary>
    Minimal = Loops | Async,

    /// <summary>Strict-mode ES2025 without <c>with</c>, <c>eval</c> and <c>import()</c>. The default.</summary>
    All = Loops | Async | Functions | Classes | Generators | RegularExpressions | TryCatch | Var | Labels,
}
