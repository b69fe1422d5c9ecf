using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>A value whose host is another process. It chooses for itself what stands for it in the script.</summary>
internal abstract class ForeignValue
{
    public abstract JsValue ToScript(HostBridge bridge, in Place place);
}

/// <summary>A foreign value that is the target of a view.</summary>
internal abstract class ForeignObject : ForeignValue
{
    public abstract IMethodNames Methods { get; }

    public abstract JsValue NewMethod(HostBridge bridge, string name, in Place place);
}
