using System.Collections;
using Jint.Native;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>
/// Functions in C# for the platform's scripts. Invariant: each is safe with any arguments, since a script can change the
/// built-ins that those scripts call. It reserves before it allocates, and polls or has a fixed size.
/// </summary>
internal sealed class NativeModule(Sandbox sandbox) : IEnumerable
{
    /// <summary>It starts each function's name, so that a test can tell if one was handed to a script.</summary>
    public const string Prefix = "native/";

    public JsObject Exports { get; } = sandbox.NewObject(prototype: null);

    public void Add(string name, Func<JsValue[], JsValue> body)
    {
        JsValue Create(Sandbox owner) => owner.Function(Prefix + name, (_, arguments) => body(arguments));
        Exports.FastSetProperty(name, PropertyDescriptor.CreateLazy(sandbox, Create));
    }

    IEnumerator IEnumerable.GetEnumerator() => Exports.GetOwnPropertyKeys().GetEnumerator();
}
