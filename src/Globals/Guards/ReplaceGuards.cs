using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// Our <c>replace</c> and <c>replaceAll</c>. Their output can be the product of their inputs, so it is reserved piece by piece.
/// </summary>
internal static class ReplaceGuards
{
    public static JsValue Replace(Guard guard, JsValue self, JsValue[] arguments) =>
        ReplaceText(guard, self, arguments.At(0), arguments.At(1), all: false);

    public static JsValue ReplaceAll(Guard guard, JsValue self, JsValue[] arguments) =>
        ReplaceText(guard, self, arguments.At(0), arguments.At(1), all: true);

    public static JsValue RegExpReplace(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (sandbox, pattern) = (guard.Sandbox, RegExpGuards.Receiver(guard, self));
        var subject = arguments.At(0).ToScriptString();
        var replacer = new Replacer(sandbox, subject, arguments.At(1));
        var runner = sandbox.Guarding.RegExps;
        var matches = runner.FindAll(pattern, subject, runner.FlagsOf(pattern), wantsGroups: !replacer.IsLiteral);
        if (matches.Count == 0) return JsString.Create(subject.ToString());
        using var pin = new Pin(sandbox, matches);
        using var text = new TextBuilder(sandbox);
        var (source, copied) = (subject.ToString(), 0);
        for (var i = 0; i < matches.Count; i++)
        {
            sandbox.Poll();
            var match = matches[i] is not int[] found ? Read(sandbox, (ObjectInstance)matches[i], source)
                : replacer.IsLiteral ? default
                : Read(runner, (JsRegExp)pattern, found, source);
            var (start, end) = matches[i] is int[] bounds ? (bounds[0], bounds[1]) : (match.Position, match.Position + match.Text.Length);
            if (start >= copied) text.Append(source.AsSpan(copied..start));
            replacer.Append(start >= copied ? text : null, match);
            if (start >= copied) copied = end;
        }

        if (copied < source.Length) text.Append(source.AsSpan(copied));
        return text.Finish();
    }

    private static JsValue ReplaceText(Guard guard, JsValue self, JsValue pattern, JsValue replacement, bool all)
    {
        if (self.IsNullish) return guard.CallOriginal(self);
        if (pattern is ObjectInstance searcher)
        {
            if (all) RegExpGuards.RequireGlobal(guard, searcher);
            if (searcher.MethodAt(GlobalSymbolRegistry.Replace) is { } replace) return replace.CallDirectly(searcher, self, replacement);
        }

        var (subject, needle) = (self.ToScriptString(), TypeConverter.ToString(pattern));
        var replacer = new Replacer(guard.Sandbox, subject, replacement);
        using var text = new TextBuilder(guard.Sandbox);
        var (source, copied) = (subject.ToString(), 0);
        var at = TextSearch.Find(guard.Sandbox, source, needle, 0);
        while (at >= 0)
        {
            text.Append(source.AsSpan(copied..at));
            replacer.Append(text, new(needle, at, [], JsValue.Undefined));
            copied = at + needle.Length;
            at = all ? TextSearch.Find(guard.Sandbox, source, needle, at + Math.Max(1, needle.Length)) : -1;
        }

        text.Append(source.AsSpan(copied));
        return text.Finish();
    }

    private static Match Read(RegExpRunner runner, JsRegExp pattern, int[] bounds, string source)
    {
        // Old code reads RegExp.$1 in a replacer.
        runner.NoteLastMatch(RegExpProgram.Of(pattern), source, bounds);
        var texts = runner.TextsOf(source, bounds);
        return new(texts[0].ToString(), bounds[0], texts[1..], runner.NamedGroupsOf(pattern, texts));
    }

    private static Match Read(Sandbox sandbox, ObjectInstance result, string source)
    {
        var count = TypeConverter.ToLength(result.Get(PropertyKeys.Length));
        var matched = TypeConverter.ToString(result.Get(0));
        var position = (int)Math.Clamp(TypeConverter.ToIntegerOrInfinity(result.Get("index")), 0, source.Length);
        sandbox.Reserve(8.0 * count);
        var captures = count <= 1 ? [] : new JsValue[count - 1];
        for (var i = 0; i < captures.Length; i++)
        {
            sandbox.Poll();
            captures[i] = result.Get(i + 1) is var capture && capture.IsUndefined() ? capture : capture.ToScriptString();
        }

        return new(matched, position, captures, result.Get("groups"));
    }

    private readonly record struct Match(string Text, int Position, JsValue[] Captures, JsValue Groups);

    /// <summary>A function, or a template with <c>$</c> references.</summary>
    private readonly struct Replacer(Sandbox sandbox, JsString subject, JsValue replacement)
    {
        private readonly string? _template = replacement.TakesCalls ? null : TypeConverter.ToString(replacement);

        public bool IsLiteral => _template is { Length: < 256 } && !_template.Contains('$');

        /// <summary>With no text to add to, only the side effects happen.</summary>
        public void Append(TextBuilder? text, in Match match)
        {
            if (IsLiteral && match.Groups?.IsNull() != true)
            {
                text?.Append(_template);
            }
            else if (_template is null)
            {
                JsValue[] arguments =
                [
                    match.Text,
                    .. match.Captures,
                    match.Position,
                    subject,
                    .. match.Groups.IsUndefined() ? [] : (JsValue[])[match.Groups],
                ];
                var piece = TypeConverter.ToString(replacement.CallDirectly(JsValue.Undefined, arguments));
                text?.Append(piece);
            }
            else
            {
                Expand(text, _template, match, match.Groups.IsUndefined() ? null : TypeConverter.ToObject(sandbox.Realm, match.Groups));
            }
        }

        private void Expand(TextBuilder? text, ReadOnlySpan<char> template, in Match match, ObjectInstance? groups)
        {
            while (template.IndexOf('$') is >= 0 and var at && at + 1 < template.Length)
            {
                sandbox.Poll();
                text?.Append(template[..at]);
                var piece = Resolve(template[at..], match, groups, out var length);
                text?.Append(piece);
                template = template[(at + length)..];
            }

            text?.Append(template);
        }

        private ReadOnlySpan<char> Resolve(ReadOnlySpan<char> reference, scoped in Match match, ObjectInstance? groups, out int length)
        {
            length = 2;
            switch (reference[1])
            {
                case '$':
                    return "$";
                case '&':
                    return match.Text;
                case '`':
                    return subject.ToString().AsSpan(0, match.Position);
                case '\'':
                    return subject.ToString().AsSpan((int)Math.Min((long)match.Position + match.Text.Length, subject.Length));
                case '<' when groups is not null && reference.IndexOf('>') is > 0 and var close:
                    length = close + 1;
                    return groups.Get(reference[2..close].ToString()) is var group && group.IsUndefined()
                        ? ""
                        : TypeConverter.ToString(group);
                case >= '0' and <= '9':
                    var index = reference[1] - '0';
                    if (reference.Length > 2
                        && char.IsAsciiDigit(reference[2])
                        && index * 10 + reference[2] - '0' is var wide
                        && wide <= match.Captures.Length)
                    {
                        (index, length) = (wide, 3);
                    }

                    return index < 1 || index > match.Captures.Length ? reference[..length]
                        : match.Captures[index - 1] is JsString capture ? capture.ToString()
                        : "";
                default:
                    length = 1;
                    return "$";
            }
        }
    }
}
