namespace Jailed.Rewriter;

/// <summary>Finds the name that an author probably meant.</summary>
internal static class NearMiss
{
    // Both bounds keep a source full of unknown names quick to refuse.
    private const int MaxLength = 40;
    private const int MaxCandidates = 400;

    public static string? Find(string name, IEnumerable<string> candidates)
    {
        if (name.Length > MaxLength) return null;
        var (best, bestDistance) = ((string?)null, Math.Min(name.Length / 3, 3) + 1);
        foreach (var candidate in candidates.Take(MaxCandidates).Where(candidate => Math.Abs(candidate.Length - name.Length) <= 3))
        {
            var distance = Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant());
            if (distance < bestDistance) (best, bestDistance) = (candidate, distance);
        }

        return best;
    }

    /// <summary>Edit distance in which a swap of two neighbours is one edit.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
