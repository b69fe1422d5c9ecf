using System.Text;
using Jailed.Capabilities;
using Jailed.Engines;
using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>The URL standard. A script holds a URL as an object of its parts, and hands that back as a base or for a change.</summary>
internal static class UrlNatives
{
    /// <summary>Parsing does not poll, so it takes no longer a text than this.</summary>
    private const int MaxLength = 1 << 21;

    /// <summary>How often parsing copies a text, at most, while the earlier copies are still held.</summary>
    private const int Copies = 4;

    private static readonly FirstUse FirstParse = new();
    private static readonly FirstUse FirstMapping = new();

    public static NativeModule Create(Sandbox sandbox) => new(sandbox)
    {
        { "parse", given => Parse(sandbox, given) },
        { "set", given => Set(sandbox, given) },
        { "toAscii", given => MapName(sandbox, Admit(sandbox, given, 0), DomainNames.ToAscii) },
        { "toUnicode", given => MapName(sandbox, Admit(sandbox, given, 0), DomainNames.ToUnicode) },
        { "encodeForm", given => EncodeForm(sandbox, sandbox.TextAt(given, 0)) },
        { "decode", given => Decode(sandbox, sandbox.TextAt(given, 0)) },
    };

    /// <summary>Takes a text and perhaps a base. Gives null for what is no URL.</summary>
    private static JsValue Parse(Sandbox sandbox, JsValue[] given)
    {
        var (relativeTo, text) = (given.At(1).IsNullish ? null : FromScript(sandbox, given.At(1)), Admit(sandbox, given, 0));
        return Run(sandbox, text, () => UrlParser.Parse(text, relativeTo));
    }

    /// <summary>Takes a URL, the name of a member, and its new value.</summary>
    private static JsValue Set(Sandbox sandbox, JsValue[] given)
    {
        var (url, member, text) = (FromScript(sandbox, given.At(0)), sandbox.TextAt(given, 1), Admit(sandbox, given, 2));
        return Run(sandbox, text, () => UrlSetters.Set(url, member, text));
    }

    private static JsValue Run(Sandbox sandbox, string text, Func<WebUrl?> read)
    {
        var mayMap = !Ascii.IsValid(text) || text.Contains('%');
        if ((mayMap ? FirstMapping : FirstParse).Run(sandbox, read) is not { } url) return JsValue.Null;
        if (mayMap && url.Host?.Contains("xn--", StringComparison.Ordinal) == true && !Icu.IsAvailable) sandbox.NoteApproximateLocales();
        return ToScript(sandbox, url);
    }

    /// <summary>Gives an empty text for a name that is not valid.</summary>
    private static string MapName(Sandbox sandbox, string name, Func<string, string?> map)
    {
        var mayMap = !Ascii.IsValid(name) || name.Contains("xn--", StringComparison.Ordinal);
        return (mayMap ? FirstMapping : FirstParse).Run(sandbox, () => map(name)) ?? "";
    }

    private static string Admit(Sandbox sandbox, JsValue[] given, int index)
    {
        if (given.At(index) is JsString { Length: > MaxLength })
        {
            throw sandbox.RangeError($"A URL may have at most {MaxLength} characters.");
        }

        var text = sandbox.TextAt(given, index);

        // No part escapes more than the credentials do.
        sandbox.Reserve(2.0 * Copies * PercentEncoding.Credentials.LengthOf(text));
        return text;
    }

    private static string EncodeForm(Sandbox sandbox, string text)
    {
        sandbox.Reserve(5.0 * PercentEncoding.Form.LengthOf(text));
        return PercentEncoding.Form.Encode(text).Replace(' ', '+');
    }

    private static string Decode(Sandbox sandbox, string text)
    {
        sandbox.Reserve(5.0 * text.Length);
        return PercentEncoding.Decode(text);
    }

    private static JsObject ToScript(Sandbox sandbox, WebUrl url)
    {
        var parts = sandbox.NewObject(prototype: null);
        void Add(string name, string? text) => parts.FastSetDataProperty(name, text is null ? JsValue.Null : text);
        Add("root", url.Root);
        Add("scheme", url.Scheme);
        Add("username", url.Username);
        Add("password", url.Password);
        Add("host", url.Host);
        Add("path", url.Path);
        Add("query", url.Query);
        Add("fragment", url.Fragment);
        parts.FastSetDataProperty("port", url.Port is { } port ? port : JsValue.Null);
        return parts;
    }

    private static WebUrl FromScript(Sandbox sandbox, JsValue parts)
    {
        string? Part(string name) => parts.Option(name) is JsString text ? text.ToString() : null;
        var url = new WebUrl(Part("scheme") ?? "")
        {
            Username = Part("username") ?? "",
            Password = Part("password") ?? "",
            Host = Part("host"),
            Port = parts.Option("port") is JsNumber port ? (ushort)port.Value : null,
            Path = Part("path") ?? "",
            Query = Part("query"),
            Fragment = Part("fragment"),
        };

        // These are copied, and the query and the fragment are only passed on.
        var length = (double)url.Scheme.Length + url.Username.Length + url.Password.Length + (url.Host?.Length ?? 0) + url.Path.Length;
        sandbox.Reserve(2 * Copies * length);
        return url;
    }
}
