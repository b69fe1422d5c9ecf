using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Jailed.Capabilities;

/// <summary>The listed hosts, and the connections to them, which every call with the same permissions shares.</summary>
internal sealed class NetworkGrant
{
    private readonly HostRule[] _rules;
    private readonly bool _allowsPrivateAddresses;
    private readonly int _maxReadSize;
    private readonly Lazy<HttpMessageInvoker> _client;

    public NetworkGrant(JailPermissions permissions)
    {
        _rules = [.. permissions.Hosts.Select(HostRule.Parse)];
        _allowsPrivateAddresses = permissions.AllowPrivateAddresses;
        _maxReadSize = permissions.MaxReadSize;
        _client = permissions.HttpHandler is { } supply ? new(NewClient(supply)) : new(() => NewClient(handler => handler));
    }

    public HttpMessageInvoker Client => _client.Value;

    public void Demand(Uri url)
    {
        if (_rules.Any(rule => rule.Allows(url))) return;
        throw EarlyReplyException.Denied(
            $"Fetching from {$"{url.Host}:{url.Port}".Quoted()} is not allowed. The host can list it in Permissions.Hosts (--allow-net).");
    }

    private HttpMessageInvoker NewClient(Func<SocketsHttpHandler, HttpMessageHandler?> supply)
    {
        var standard = DefaultHandler();
        var handler = supply(standard);
        var lastWrapper = handler as DelegatingHandler;
        while (lastWrapper?.InnerHandler is DelegatingHandler inner) lastWrapper = inner;
        var innermost = lastWrapper?.InnerHandler ?? handler;
        if (handler is null || innermost is SocketsHttpHandler { AllowAutoRedirect: true } or HttpClientHandler { AllowAutoRedirect: true })
        {
            throw new ArgumentException(
                "Permissions.HttpHandler must return a handler whose AllowAutoRedirect is false, so that each redirect is checked.");
        }

        // Beneath the wrappers of the default handler, so that they read decoded bodies and their own headers beat the defaults.
        if (lastWrapper is not null && innermost == standard) lastWrapper.InnerHandler = new NegotiatingHandler(standard, _maxReadSize);
        else handler = new NegotiatingHandler(handler, _maxReadSize);
        return new(handler, disposeHandler: false);
    }

    private SocketsHttpHandler DefaultHandler()
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = false,
            ActivityHeadersPropagator = null,
            RequestHeaderEncodingSelector = (_, _) => Encoding.Latin1,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
            ConnectTimeout = TimeSpan.FromSeconds(30),
            PlaintextStreamFilter = ConnectionAttempts.NoteReady,

            // The connection of a body that was given up is closed, and not read on in the background.
            ResponseDrainTimeout = TimeSpan.Zero,
        };
        handler.ConnectCallback = async (context, token) =>
        {
            var attempts = ConnectionAttempts.Of(context.InitialRequestMessage);
            using var ending = CancellationTokenSource.CreateLinkedTokenSource(token, attempts.Token);
            var stream = await ConnectAsync(context.DnsEndPoint, ending.Token).ConfigureAwait(false);

            // Under a filter of the host's, nothing tells when the handshake is over.
            if (handler.PlaintextStreamFilter == ConnectionAttempts.NoteReady) attempts.WatchHandshake(stream);
            return stream;
        };
        return handler;
    }

    /// <summary>Connects to the very addresses that were checked, so that DNS cannot answer differently in between.</summary>
    private async ValueTask<Stream> ConnectAsync(DnsEndPoint target, CancellationToken token)
    {
        var addresses = await Dns.GetHostAddressesAsync(target.Host, token).ConfigureAwait(false);

        // Any other target is a listed address, or a proxy that the host set on the handler.
        var isListedName = _rules.Any(rule => rule.IsName && rule.Host.Equals(target.Host, StringComparison.OrdinalIgnoreCase));
        if (isListedName && !_allowsPrivateAddresses && !addresses.All(AddressRules.IsPublic))
        {
            throw EarlyReplyException.Denied(
                $"{target.Host.Quoted()} resolves to an address that is not public. "
                + "The host can set Permissions.AllowPrivateAddresses (--allow-private-addresses).");
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(addresses, target.Port, token).ConfigureAwait(false);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>One entry of the list. No ports means any port.</summary>
    private sealed record HostRule(string Host, bool IsName, int[] Ports)
    {
        public static HostRule Parse(string? entry)
        {
            entry ??= "";
            var colon = entry.EndsWith(']') ? -1 : entry.LastIndexOf(':');
            var host = colon < 0 ? entry : entry[..colon];
            var digits = entry.AsSpan(colon + 1);
            int[]? ports = colon < 0 ? [80, 443]
                : digits is "*" ? []
                : ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0 ? [port]
                : null;

            // Read as a URL's host, so that both sides of the comparison are spelled the same way.
            if (ports is not null && Uri.CheckHostName(host) is UriHostNameType.Dns or UriHostNameType.IPv4 or UriHostNameType.IPv6
                && FetchUrl.TryParse($"http://{host}/") is { Uri: var url })
            {
                return new(url.IdnHost, url.HostNameType is not (UriHostNameType.IPv4 or UriHostNameType.IPv6), ports);
            }

            throw new ArgumentException(
                $"Permissions.Hosts lists '{entry}'. Write a host with no scheme or path, "
                + "such as example.com, example.com:8080, example.com:* or [::1]:8080.");
        }

        public bool Allows(Uri url) =>
            Host.Equals(url.IdnHost, StringComparison.OrdinalIgnoreCase) && (Ports is [] || Ports.Contains(url.Port));
    }
}
