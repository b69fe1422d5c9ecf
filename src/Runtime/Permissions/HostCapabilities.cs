using Jailed.Globals;

namespace Jailed.Permissions;

/// <summary>Carries out one call's operations in the host.</summary>
internal sealed class HostCapabilities : ICapabilities
{
    public static ICapabilities For(Sandbox sandbox) => new HostCapabilities();

    public Task<CapabilityReply> InvokeAsync(CapabilityRequest request, CancellationToken cancellationToken) =>
        Task.FromResult(CapabilityReply.Denied($"{request.Operation} is not granted."));
}
