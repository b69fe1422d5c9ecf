namespace Jailed;
/// <summary>x</summary>
public sealed record JailOptions { internal const string DefaultFileName="function.js"; static object F(Jint.Engine e)=>e._eventLoop; }
