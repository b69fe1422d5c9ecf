using Jailed.Capabilities;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// Reads the second argument of <c>fetch</c>. Invariant: an option that changes what Node sends or accepts is honoured
/// or refused. The rest concern only browsers.
/// </summary>
internal sealed class FetchInit(Sandbox sandbox, ByteCodec codec, JsValue init)
{
    private static readonly string[] CacheModes = ["default", "no-store", "reload", "no-cache", "force-cache", "only-if-cached"];

    private static readonly string[] ReferrerPolicies =
    [
        "", "no-referrer", "no-referrer-when-downgrade", "same-origin", "origin", "strict-origin", "origin-when-cross-origin",
        "strict-origin-when-cross-origin", "unsafe-url",
    ];

    private readonly RequestHeaders _headers = new(sandbox);

    public CapabilityRequest RequestFor(string url)
    {
        if (!IsAbsent(init) && !init.IsObject()) throw sandbox.BadArgument("The options of fetch must be an object.");
        using var pin = new Pin(sandbox, init);
        RefuseUnsupported();
        Choice("credentials", "same-origin", "omit", "include");
        Choice("duplex", "half");

        var method = Text("method", "GET");
        var isSameOrigin = Choice("mode", "cors", "no-cors", "same-origin") == "same-origin";
        var redirect = Choice("redirect", RedirectMode.Follow, RedirectMode.Manual, RedirectMode.Error);
        if (isSameOrigin && redirect == RedirectMode.Follow) redirect = RedirectMode.WithinOrigin;

        _headers.Read(init.Option("headers"));
        AddCacheHeaders(isSameOrigin);
        var body = ReadBody(method);
        return new(Operation.Fetch, [url, method, redirect, .. _headers.Words], body);
    }

    private void RefuseUnsupported()
    {
        if (!IsAbsent(init.Option("signal"))) throw Unsupported("signal", "a request ends with its answer or with the call");
        if (!IsAbsent(init.Option("dispatcher"))) throw Unsupported("dispatcher", "the host decides how requests travel");
        if (Text("integrity", "") != "") throw Unsupported("integrity", "the body would not be checked");
        var allowsReferrer = Choice("referrerPolicy", ReferrerPolicies) != "no-referrer";
        if (allowsReferrer && Text("referrer", "") is not ("" or "about:client")) throw Unsupported("referrer", "set the Referer header");
    }

    /// <summary>There is no cache here, but those on the way are told what the script wants.</summary>
    private void AddCacheHeaders(bool isSameOrigin)
    {
        switch (Choice("cache", CacheModes))
        {
            case "no-store" or "reload":
                _headers.AddIfMissing("pragma", "no-cache");
                _headers.AddIfMissing("cache-control", "no-cache");
                break;
            case "no-cache":
                _headers.AddIfMissing("cache-control", "max-age=0");
                break;
            case "only-if-cached" when !isSameOrigin:
                throw sandbox.BadArgument("cache can be 'only-if-cached' only when mode is 'same-origin'.");
        }
    }

    private byte[] ReadBody(string method)
    {
        var body = init.Option("body");
        if (IsAbsent(body)) return [];
        if (method.Equals("GET", StringComparison.OrdinalIgnoreCase) || method.Equals("HEAD", StringComparison.OrdinalIgnoreCase))
        {
            throw sandbox.BadArgument("A GET or HEAD request cannot have a body.");
        }

        if (body.IsString()) _headers.AddIfMissing("content-type", "text/plain;charset=UTF-8");
        return codec.ToBytes(body, "utf8", "The body");
    }

    /// <summary>The first of the values is the default.</summary>
    private string Choice(string name, params string[] values)
    {
        var chosen = Text(name, values[0]);
        return values.Contains(chosen) ? chosen : throw sandbox.BadArgument($"{name} must be one of '{string.Join("', '", values)}'.");
    }

    private string Text(string name, string fallback)
    {
        var value = init.Option(name);
        return value.IsUndefined() ? fallback : TypeConverter.ToString(value);
    }

    private static bool IsAbsent(JsValue value) => value.IsUndefined() || value.IsNull();

    private JavaScriptException Unsupported(string name, string advice) =>
        sandbox.CodedError(sandbox.Intrinsics.TypeError, "ERR_INVALID_ARG_VALUE", $"fetch has no option '{name}' here: {advice}.");
}
