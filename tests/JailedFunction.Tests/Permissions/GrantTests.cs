using System.Net;
using Jailed.Capabilities;

namespace Jailed.Tests.Permissions;

public sealed class GrantTests
{
    [Theory]
    [InlineData(true, "1.1.1.1 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 223.255.255.255 2606:4700::1 ::ffff:1.1.1.1 64:ff9b::101:101")]
    [InlineData(false, "0.0.0.0 10.0.0.1 100.64.0.0 127.0.0.1 127.255.0.1 168.63.129.16 169.254.169.254 172.16.0.0 172.31.255.255 192.168.1.1 198.19.0.1 224.0.0.1 255.255.255.255")]
    [InlineData(false, ":: ::1 ::a00:1 ::ffff:10.0.0.1 ::ffff:127.0.0.1 64:ff9b::a00:1 64:ff9b:1::1 2001::1 2001:db8::1 2002:a00:1:: fc00::1 fd00:ec2::254 fe80::1 fec0::1 ff02::1")]
    public void Public_addresses_are_told_from_others(bool isPublic, string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.Equal(isPublic, AddressRules.IsPublic(IPAddress.Parse(address))));

    [Theory]
    [InlineData("")]
    [InlineData("*")]
    [InlineData("*.api.test")]
    [InlineData("https://api.test")]
    [InlineData("api.test/path")]
    [InlineData("user@api.test")]
    [InlineData("api.test:")]
    [InlineData("api.test:0")]
    [InlineData("api.test:70000")]
    [InlineData("::1")]
    [InlineData(null)]
    public void A_malformed_host_is_refused_at_compile(string? host) => AssertRefused(new() { Hosts = [host] }, "Permissions.Hosts");

    [Fact]
    public void What_names_nothing_is_refused_at_compile()
    {
        using var temp = new TempFolder();
        AssertRefused(new() { ReadFolders = [temp["missing"]] }, "Permissions.ReadFolders");
        AssertRefused(new() { WriteFolders = [""] }, "Permissions.WriteFolders");
        AssertRefused(new() { Programs = [temp["missing"]] }, "Permissions.Programs");
        AssertRefused(new() { MaxReadSize = 0 }, "Permissions.MaxReadSize");
        AssertRefused(new() { HttpHandler = _ => new HttpClientHandler() }, "AllowAutoRedirect");
        AssertRefused(null, "Permissions");
    }

    [Fact]
    public void A_list_is_copied()
    {
        List<string> hosts = ["a.test"];
        var permissions = new JailPermissions { Hosts = hosts };
        hosts.Add("b.test");
        Assert.Equal(["a.test"], permissions.Hosts);
    }

    [Fact]
    public async Task Without_grants_no_request_succeeds_or_throws_however_malformed()
    {
        using var temp = new TempFolder();
        using var server = new LoopbackServer(_ => CannedResponse.Text(""));
        string[] words = ["", "0", "-1", "w", "tree", "GET", "follow", "\0", "\ud800", temp["x"], server.Url];
        var random = new Random(6);
        var host = new HostCapabilities(JailPermissions.None, 1 << 20);
        for (var round = 0; round < 2000; round++)
        {
            var reply = await host.InvokeAsync(new((Operation)random.Next(10), random.GetItems(words, random.Next(6)), [1]), CancellationToken.None);
            Assert.True(reply.Outcome is Outcome.Denied or Outcome.Failed);
        }

        Assert.Empty(server.Requests);
    }

    private static void AssertRefused(JailPermissions permissions, string mention) =>
        Assert.Contains(mention, Assert.ThrowsAny<ArgumentException>(() => JailedFunction.Compile("() => 1", null, new() { Permissions = permissions })).Message);
}
