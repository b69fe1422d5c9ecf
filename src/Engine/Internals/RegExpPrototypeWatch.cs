using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime.Descriptors;

namespace Jailed.Engines;

/// <summary>
/// Tells whether a script could observe the steps between an expression and its matcher. Make it before a script can
/// reach the prototype. Jint counts every change to an object's named properties, except a new value for a data property.
/// </summary>
internal sealed class RegExpPrototypeWatch(ObjectInstance prototype)
{
    public static readonly JsString ExecName = new("exec");
    private readonly JsValue _originalExec = prototype.Get(ExecName);
    private readonly PropertyDescriptor _exec = prototype.GetOwnProperty(ExecName);
    private readonly uint _version = prototype._propertiesVersion;

    private bool IsUnchanged => prototype._propertiesVersion == _version;

    public bool HasOriginalExec(ObjectInstance pattern)
    {
        if (!OnlyInherits(pattern)) return false;
        var exec = IsUnchanged ? _exec : prototype.GetOwnProperty(ExecName);
        return exec.IsDataDescriptor() && ReferenceEquals(exec.Value, _originalExec);
    }

    /// <summary>True if <c>flags</c> and the getters that it calls are surely the built-in ones.</summary>
    public bool HasOriginalFlags(ObjectInstance pattern) => OnlyInherits(pattern) && IsUnchanged;

    private bool OnlyInherits(ObjectInstance pattern) =>
        pattern is JsRegExp { Properties: null } && ReferenceEquals(pattern._prototype, prototype);
}
