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
        using var matches = runner.FindAll(pattern, subject, runner.FlagsOf(pattern), wantsGroups: !replacer.IsLiteral).GetEnumerator();
        var (source, copied) = (subject.ToString(), 0);
        if (!matches.MoveNext()) return JsString.Create(source);
        using var pin = new Pin(sandbox, matches);
        using var text = new TextBuilder(sandbox);
        do
        {
            sandbox.Poll();
            var found = matches.Current;
            var bounds = found as int[];
            var match = bounds is null ? Read(sandbox, (ObjectInstance)found, source)
                : replacer.IsLiteral ? default
                : Read(runner, (JsRegExp)pattern, bounds, source);
            var (start, end) = bounds is null ? (match.Position, match.Position + match.Text.Length) : (bounds[0], bounds[1]);
            if (start >= copied) text.Append(source.AsSpan(copied..start));
            replacer.Append(start >= copied ? text : null, match);
            if (start >= copied) copied = end;
        }
        while (matches.MoveNext());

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
        JsValue[] texts = [needle];
        var at = TextSearch.Find(guard.Sandbox, source, needle, 0);
        while (at >= 0)
        {
            text.Append(source.AsSpan(copied..at));
            replacer.Append(text, new(texts, at, JsValue.Undefined));
            copied = at + needle.Length;
            at = all ? TextSearch.Find(guard.Sandbox, source, needle, at + Math.Max(1, needle.Length)) : -1;
        }

        text.Append(source.AsSpan(copied));
        return text.Finish();
    }

    private static Match Read(RegExpRunner runner, JsRegExp pattern, int[] bounds, string source)
    {
        var texts = runner.TextsOf(source, bounds);
        return new(texts, bounds[0], runner.NamedGroupsOf(pattern, texts));
    }

    private static Match Read(Sandbox sandbox, ObjectInstance result, string source)
    {
        var count = TypeConverter.ToLength(result.Get(PropertyKeys.Length));
        var matched = TypeConverter.ToString(result.Get(0));
        var position = (int)Math.Clamp(TypeConverter.ToIntegerOrInfinity(result.Get("index")), 0, source.Length);
        sandbox.Reserve(8.0 * count);
        var texts = new JsValue[Math.Max(1, count)];
        texts[0] = matched;
        for (var i = 1; i < texts.Length; i++)
        {
            sandbox.Poll();
            texts[i] = result.Get(i) is var capture && capture.IsUndefined() ? capture : capture.ToScriptString();
        }

        return new(texts, position, result.Get("groups"));
    }

    /// <summary>Its texts are the match and then the groups.</summary>
    private readonly record struct Match(JsValue[] Texts, int Position, JsValue Groups)
    {
        public string Text => Texts[0].ToString();
    }

    /// <summary>A function, or a template with <c>$</c> references.</summary>
    private readonly struct Replacer
    {
        private readonly Sandbox _sandbox;
        private readonly JsString _subject;
        private readonly JsValue _replacement;
        private readonly string? _template;

        public Replacer(Sandbox sandbox, JsString subject, JsValue replacement)
        {
            (_sandbox, _subject, _replacement) = (sandbox, subject, replacement);
            _template = replacement.TakesCalls ? null : TypeConverter.ToString(replacement);
            IsLiteral = _template is { Length: < 256 } && !_template.Contains('$');
        }

        public bool IsLiteral { get; }

        /// <summary>With no text to add to, only the side effects happen.</summary>
        public void Append(TextBuilder? text, in Match match)
        {
            if (IsLiteral && match.Groups?.IsNull() != true)
            {
                text?.Append(_template);
            }
            else if (_template is null)
            {
                var piece = TypeConverter.ToString(_replacement.CallDirectly(JsValue.Undefined, ArgumentsFor(match)));
                text?.Append(piece);
            }
            else
            {
                Expand(text, _template, match, match.Groups.IsUndefined() ? null : TypeConverter.ToObject(_sandbox.Realm, match.Groups));
            }
        }

        private JsValue[] ArgumentsFor(in Match match)
        {
            var count = match.Texts.Length;
            var arguments = new JsValue[count + (match.Groups.IsUndefined() ? 2 : 3)];
            match.Texts.AsSpan().CopyTo(arguments);
            (arguments[count], arguments[count + 1]) = (match.Position, _subject);
            if (!match.Groups.IsUndefined()) arguments[^1] = match.Groups;
            return arguments;
        }

        private void Expand(TextBuilder? text, ReadOnlySpan<char> template, in Match match, ObjectInstance? groups)
        {
            while (template.IndexOf('$') is >= 0 and var at && at + 1 < template.Length)
            {
                _sandbox.Poll();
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
                    return _subject.ToString().AsSpan(0, match.Position);
                case '\'':
                    return _subject.ToString().AsSpan((int)Math.Min((long)match.Position + match.Text.Length, _subject.Length));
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
                        && wide < match.Texts.Length)
                    {
                        (index, length) = (wide, 3);
                    }

                    return index < 1 || index >= match.Texts.Length ? reference[..length]
                        : match.Texts[index] is JsString capture ? capture.ToString()
                        : "";
                default:
                    length = 1;
                    return "$";
            }
        }
    }
}
