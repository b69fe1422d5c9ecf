using System.Runtime.CompilerServices;

namespace Jailed.Workers;

/// <summary>
/// The host's record of what one worker has compiled, so that a call never finds its function missing. When it is full, both
/// forget everything.
/// </summary>
internal sealed class CachedFunctions
{
    public const int MaxFunctions = 512;
    private const int MaxCharacters = 2 << 20;

    // By the text's instance, so that functions which share a bundle share its parse.
    private static readonly ConditionalWeakTable<string, object> TextIds = [];
    private static long _lastTextId;

    private readonly HashSet<long> _functions = [];
    private readonly HashSet<long> _texts = [];
    private long _characters;

    /// <summary>The form that counts steps is compiled apart.</summary>
    public static long KeyOf(FunctionDefinition definition, bool countsSteps) => (2 * definition.Id) + (countsSteps ? 1 : 0);

    public bool Contains(long key) => _functions.Contains(key);

    /// <summary>For a function that the worker refused. It may not have read all the texts either.</summary>
    public void Remove(long key)
    {
        _functions.Remove(key);
        _texts.Clear();
    }

    public long HeapCapFor(long memoryLimit) => HeapCap.For(memoryLimit, _characters);

    /// <summary>Records a function, and returns the message that defines it.</summary>
    public MessageWriter Add(FunctionDefinition definition, bool countsSteps, long memoryLimit)
    {
        // What the function shares with those before it is no reason to start again.
        var shared = definition.SharedTexts.Where(text => _texts.Contains(IdOf(text))).Sum(text => (long)text.Length);
        var isFull = _functions.Count >= MaxFunctions || _characters - shared > MaxCharacters;
        if (isFull)
        {
            _functions.Clear();
            _texts.Clear();
            _characters = 0;
        }

        var (key, body) = (KeyOf(definition, countsSteps), new MessageWriter(default));
        _functions.Add(key);
        _characters += definition.Source.Length;
        definition.Write(body, text =>
        {
            var isNew = _texts.Add(IdOf(text));
            _characters += isNew ? text.Length : 0;
            body.Long(IdOf(text)).OptionalText(isNew ? text : null);
        });
        return new Define(key, isFull, countsSteps, HeapCapFor(memoryLimit)).Write().Append(body);
    }

    private static long IdOf(string text) => (long)TextIds.GetValue(text, static _ => Interlocked.Increment(ref _lastTextId));
}
