using System.Collections.Concurrent;
using Jailed.Patterns;

namespace Jailed.Engines;

/// <summary>
/// The process's recent programs, so that making an expression again neither checks nor compiles it again, and its uses
/// add up. It starts anew when it is full.
/// </summary>
internal static class RegExpPrograms
{
    private const int MaxCharacters = 128 << 10;

    /// <summary>What an entry takes beside its pattern, as a number of characters.</summary>
    private const int EntrySize = 32;

    private static readonly ConcurrentDictionary<Key, RegExpProgram> Recent = new();
    private static int _characters;

    public static RegExpProgram For(string pattern, string flags)
    {
        if (pattern.Length > Translation.MaxPatternLength) return new(pattern, flags);
        if (Recent.TryGetValue(new(pattern, flags), out var known)) return known;
        lock (Recent)
        {
            if (_characters > MaxCharacters)
            {
                Recent.Clear();
                _characters = 0;
            }

            _characters += EntrySize + pattern.Length;
            return Recent[new(pattern, flags)] = new(pattern, flags);
        }
    }

    private readonly record struct Key(string Pattern, string Flags);
}
