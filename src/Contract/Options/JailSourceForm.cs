namespace Jailed;

/// <summary>What kind of text a source is.</summary>
public enum JailSourceForm
{
    /// <summary>One function, or a module that gives one, as by <c>export default</c>. The default.</summary>
    Function,

    /// <summary>Statements, with <c>return</c>, <c>await</c> and <c>import</c>. Its inputs are the globals.</summary>
    Body,

    /// <summary>One expression, in which <c>{ a: 1 }</c> is an object. Its inputs are the globals.</summary>
    Expression,
}
