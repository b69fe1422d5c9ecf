namespace Jailed.Patterns;

/// <summary>What can be told of a pattern's part without running it.</summary>
internal static class PatternFacts
{
    extension(PatternNode node)
    {
        public List<PatternNode> Parts => node switch
        {
            Sequence sequence => sequence.Items,
            Choice choice => choice.Branches,
            CapturingGroup group => [group.Body],
            Repeat repeat => [repeat.Body],
            Lookaround look => [look.Body],
            _ => [],
        };

        /// <summary>Its nodes. A word boundary is written as up to eleven.</summary>
        public int Size => node.Count(_ => true) + 10 * node.Count(part => part is WordBoundary);

        /// <summary>How many nodes pass the test, out of this one and all inside it.</summary>
        public int Count(Func<PatternNode, bool> test) => (test(node) ? 1 : 0) + node.Parts.Sum(part => part.Count(test));

        /// <summary>The numbers of its groups, in order.</summary>
        public List<int> GroupNumbers()
        {
            List<int> numbers = node is CapturingGroup group ? [group.Number] : [];
            foreach (var part in node.Parts) numbers.AddRange(part.GroupNumbers());
            return numbers;
        }

        public bool Has(Func<PatternNode, bool> test) => node.Count(test) > 0;

        /// <summary>The nodes that there would be with each repeat written out as often as it must match.</summary>
        public double UnrolledSize() => node is Repeat repeat
            ? 1 + Math.Max(1, repeat.Least) * repeat.Body.UnrolledSize()
            : 1 + node.Parts.Sum(part => part.UnrolledSize());

        public bool MayBeEmpty() => node switch
        {
            OneOf => false,
            Sequence sequence => sequence.Items.TrueForAll(item => item.MayBeEmpty()),
            Choice or CapturingGroup => node.Parts.Exists(part => part.MayBeEmpty()),
            Repeat repeat => repeat.Least == 0 || repeat.Body.MayBeEmpty(),
            _ => true,
        };

        /// <summary>True if every match has a word character at that end.</summary>
        public bool HasWordCharacterAt(Index end) => node switch
        {
            OneOf one => one.Set.IsWithin(CharacterSet.Word),
            Sequence { Items.Count: > 0 } sequence => sequence.Items[end].HasWordCharacterAt(end),
            Choice or CapturingGroup or Repeat { Least: > 0 } => node.Parts.TrueForAll(part => part.HasWordCharacterAt(end)),
            _ => false,
        };

        /// <summary>The most places to come back to that loops can leave behind for each character of the subject.</summary>
        public int FramesPerCharacter(bool isInLoop = false)
        {
            isInLoop |= node is Repeat { IsLoop: true };
            var own = isInLoop && node is not (OneOf or Sequence) ? 1 : 0;

            // A lookaround gives its frames back when it ends, so those of one turn do not add to the next one's.
            var inner = node.Parts.ConvertAll(part => part.FramesPerCharacter(isInLoop && node is not Lookaround));
            return own + (node is Choice ? inner.Max() : inner.Sum());
        }
    }
}
