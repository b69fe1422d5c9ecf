using Jailed.Hosting;

namespace Jailed;

/// <summary>Compiles functions with the host's options, and keeps those that were used last. Any number of threads may use it.</summary>
public sealed class JailedFunctionCache
{
    private readonly Lock _lock = new();
    private readonly JailCacheOptions _bounds;

    // An entry joins the list, and so counts towards the bounds, only once it has compiled: refusals push nothing out.
    private readonly Dictionary<FunctionKey, LinkedListNode<Entry>> _entries = [];
    private readonly LinkedList<Entry> _newestFirst = [];
    private long _sourceLength;

    internal JailedFunctionCache(JailOptions options, JailCacheOptions bounds) => (Options, _bounds) = (options, bounds);

    /// <summary>The host's options, complete with its logger and worker pool. Pass them to <see cref="JailedFunction.Check"/>.</summary>
    public JailOptions Options { get; }

    /// <summary>
    /// Returns the function for a source, compiling it unless it is kept. Callers that ask at the same time share one
    /// compilation.
    /// </summary>
    /// <param name="source">A function, a module that exports one, or what <see cref="JailOptions.Form"/> says.</param>
    /// <param name="globalNames">The names that each call must give a value for.</param>
    /// <param name="adjust">
    /// Changes <see cref="Options"/> for this function, as in <c>options => options with { FileName = name }</c>.
    /// </param>
    /// <exception cref="JailCompileException">The source was refused.</exception>
    /// <exception cref="JailDependencyException">It requires a module that it may not have.</exception>
    /// <exception cref="ArgumentException">An option or a global's name is not valid.</exception>
    public JailedFunction GetOrCompile(
        string source, IEnumerable<string>? globalNames = null, Func<JailOptions, JailOptions>? adjust = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        var options = adjust is null
            ? Options
            : adjust(Options) ?? throw new ArgumentException("The adjusted options are null.", nameof(adjust));
        var key = new FunctionKey(source, globalNames, options);
        LinkedListNode<Entry>? node;
        lock (_lock)
        {
            if (!_entries.TryGetValue(key, out node))
            {
                _entries[key] = node = new(new(key, new(() => Compile(key))));
            }
            else if (node.List is not null)
            {
                _newestFirst.Remove(node);
                _newestFirst.AddFirst(node);
            }
        }

        return node.Value.Function.Value;
    }

    private JailedFunction Compile(FunctionKey key)
    {
        JailedFunction? function = null;
        try
        {
            return function = key.Compile();
        }
        finally
        {
            lock (_lock)
            {
                if (function is not null && key.Source.Length <= _bounds.MaxTotalSourceLength) Keep(key);
                else _entries.Remove(key);
            }
        }
    }

    private void Keep(FunctionKey key)
    {
        _newestFirst.AddFirst(_entries[key]);
        _sourceLength += key.Source.Length;
        while (_newestFirst.Count > _bounds.MaxFunctions || _sourceLength > _bounds.MaxTotalSourceLength)
        {
            var oldest = _newestFirst.Last!.Value.Key;
            _newestFirst.RemoveLast();
            _entries.Remove(oldest);
            _sourceLength -= oldest.Source.Length;
        }
    }

    private sealed record Entry(FunctionKey Key, Lazy<JailedFunction> Function);
}
