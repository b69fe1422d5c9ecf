using System.Net;
using System.Net.Sockets;

namespace Jailed.Capabilities;

/// <summary>Tells addresses of the public internet from all others. It opens no socket.</summary>
internal static class AddressRules
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");

    private static readonly IPNetwork[] NotPublic = [.. new[]
    {
        // This network, private ranges, carrier NAT, loopback and link-local.
        "0.0.0.0/8", "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16",

        // Azure's platform services, which answer on an address that looks public.
        "168.63.129.16/32",

        // Protocol assignments, documentation, benchmarks, multicast and reserved.
        "192.0.0.0/24", "192.0.2.0/24", "192.88.99.0/24", "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24", "224.0.0.0/3",

        // Inside the global range: Teredo and 6to4, which lead to IPv4 addresses, and documentation.
        "2001::/23", "2002::/16", "2001:db8::/32", "3fff::/20",
    }.Select(IPNetwork.Parse)];

    public static bool IsPublic(IPAddress address)
    {
        if (address.AddressFamily == AddressFamily.InterNetworkV6)
        {
            if (address.IsIPv4MappedToIPv6 || Nat64.Contains(address)) return IsPublic(new IPAddress(address.GetAddressBytes().AsSpan(12)));
            if (!GlobalUnicast.Contains(address)) return false;
        }

        return !NotPublic.Any(network => network.Contains(address));
    }
}
