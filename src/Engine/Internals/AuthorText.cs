using System.Runtime.CompilerServices;
using Acornima.Ast;
using Jailed.Rewriter;

namespace Jailed.Engines;

/// <summary>Shows a node of the tree that runs as its author wrote it: on one line, cut short, and without checkpoints.</summary>
internal sealed class AuthorText(Script tree, PositionMap map)
{
    private const int MaxPartLength = 48;
    private const int MaxLength = 160;

    /// <summary>Keyed by the instance of the file name that every node of the tree refers to.</summary>
    private static readonly ConditionalWeakTable<string, AuthorText> Files = [];

    public static void Register(Script tree, PositionMap map) => Files.Add(tree.Location.SourceFile!, new(tree, map));

    public static AuthorText? Around(Node? node) =>
        node?.Location.SourceFile is { } file && Files.TryGetValue(file, out var text) ? text : null;

    public Node? ParentOf(Node node) => AncestorsOf(node).FirstOrDefault();

    /// <summary>The innermost comes first.</summary>
    public Stack<Node> AncestorsOf(Node node)
    {
        var ancestors = new Stack<Node>();
        for (Node? parent = tree; parent is not null;)
        {
            ancestors.Push(parent);
            parent = parent.ChildNodes.FirstOrDefault(each => each.Start <= node.Start && node.End <= each.End);
            if (parent == node) return ancestors;
        }

        return [];
    }

    /// <summary>The end of a long chain says most, so that is what is kept.</summary>
    public string Of(Node node) => Chain(node) is var text && text.Length > MaxLength ? "…" + text[^MaxLength..] : text;

    private string Chain(Node node) => node switch
    {
        ChainExpression chain => Chain(chain.Expression),
        MemberExpression { Computed: true } member => $"{Chain(member.Object)}{Mark(member)}[{Part(member.Property)}]",
        MemberExpression member => $"{Chain(member.Object)}{(member.Optional ? "?." : ".")}{Part(member.Property)}",
        CallExpression { Callee: Identifier, Arguments: [var inner, ..] } call when map.IsInjected(call.Start) =>
            HasSameText(call, inner) ? Chain(inner) : Enclosed(call),
        CallExpression call => $"{Chain(call.Callee)}{Mark(call)}({ArgumentsOf(call)})",
        Identifier or ThisExpression or Super or Literal or ArrayExpression or ObjectExpression or DestructuringPattern => Part(node),
        _ => Enclosed(node),
    };

    /// <summary>The tree keeps no parentheses, but the text of a checkpoint may include those of its operand.</summary>
    private string Enclosed(Node node) =>
        Part(node) is var text && text is ['(', .. var inside, ')'] && !inside.Contains(')') ? text : $"({text})";

    private static string Mark(IChainElement link) => link.Optional ? "?." : "";

    private bool HasSameText(Node outer, Node inner) => map.SourceOf(outer.Start, outer.End) == map.SourceOf(inner.Start, inner.End);

    private string ArgumentsOf(CallExpression call)
    {
        if (call.Arguments is not [var first, ..]) return "";
        var text = map.SourceOf(first.Start, call.Arguments[^1].End);
        return FittingLength(text) == text.Length ? text.ToString() : "...";
    }

    private string Part(Node node)
    {
        var text = map.SourceOf(node.Start, node.End);
        var length = FittingLength(text);
        return length == text.Length ? text.ToString() : $"{text[..length]}…";
    }

    private static int FittingLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < Math.Min(text.Length, MaxPartLength) && !char.IsControl(text[length])) length++;
        return length > 0 && char.IsHighSurrogate(text[length - 1]) ? length - 1 : length;
    }
}
