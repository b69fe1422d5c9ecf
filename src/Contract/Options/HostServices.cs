using System.Text.Json;
using Microsoft.Extensions.Logging;

namespace Jailed;

/// <summary>The options that are the host's own objects. They stay in the host, and a worker uses them through its pipe.</summary>
internal sealed record HostServices(
    JailPermissions Permissions, ILogger? Logger, TimeProvider TimeProvider, JsonSerializerOptions? SerializerOptions = null)
{
    public static readonly HostServices None = new(JailPermissions.None, null, TimeProvider.System);
}
