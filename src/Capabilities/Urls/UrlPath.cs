namespace Jailed.Capabilities;

/// <summary>A path of segments, each of which is written after a slash.</summary>
internal static class UrlPath
{
    /// <summary>Adds the segments of a text to the URL's path. They are escaped, and those of dots are resolved.</summary>
    public static WebUrl Append(this WebUrl url, string text)
    {
        var segments = PercentEncoding.Path.Encode(text).AsSpan();
        var path = new char[url.Path.Length + 1 + segments.Length];
        url.Path.CopyTo(path);
        var (length, isFile) = (url.Path.Length, url.IsFile);
        foreach (var range in segments.Split('/'))
        {
            var segment = segments[range];
            var dots = DotsIn(segment);
            if (dots == 2) length = ParentLength(path.AsSpan(0, length), isFile);
            if (dots > 0 && range.End.Value < segments.Length) continue;
            path[length++] = '/';
            if (dots > 0) break;
            segment.CopyTo(path.AsSpan(length));
            if (isFile && length == 1 && IsDrive(segment)) path[2] = ':';
            length += segment.Length;
        }

        return url with { Path = new(path, 0, length) };
    }

    public static WebUrl WithoutLastSegment(this WebUrl url) => url with { Path = url.Path[..ParentLength(url.Path, url.IsFile)] };

    /// <summary>A drive of Windows, which a file URL knows on every system.</summary>
    public static bool IsDrive(ReadOnlySpan<char> text) => text is [var letter, ':' or '|'] && char.IsAsciiLetter(letter);

    public static bool StartsWithDrive(ReadOnlySpan<char> text) => IsDrive(text is [_, _, '/', ..] ? text[..2] : text);

    private static int ParentLength(ReadOnlySpan<char> path, bool isFile) =>
        isFile && path is ['/', _, ':'] && IsDrive(path[1..]) ? path.Length : Math.Max(0, path.LastIndexOf('/'));

    /// <summary>One or two, if the segment is that many dots, and else zero.</summary>
    private static int DotsIn(ReadOnlySpan<char> segment)
    {
        for (var dots = 1; dots <= 2; dots++)
        {
            var width = segment is ['.', ..] ? 1 : segment is ['%', '2', 'e' or 'E', ..] ? 3 : 0;
            if (width == 0) break;
            segment = segment[width..];
            if (segment.IsEmpty) return dots;
        }

        return 0;
    }
}
