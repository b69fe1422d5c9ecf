namespace Jailed.Compiler;

/// <summary>
/// Which variables are certainly initialized, and which certainly assigned, at the point that a reading in the order of
/// evaluation has reached. What happens in code that may be skipped is forgotten after it.
/// </summary>
internal sealed class Progress
{
    private readonly HashSet<Variable> _initialized = [];
    private readonly HashSet<Variable> _assigned = [];
    private readonly Stack<(HashSet<Variable> Set, Variable Variable)> _trail = [];

    public bool IsInitialized(Variable variable) =>
        variable.How is Declared.Hoisted or Declared.Arguments || _initialized.Contains(variable);

    public bool IsAssigned(Variable variable) => _assigned.Contains(variable);

    public void Initialize(Variable variable) => Add(_initialized, variable);

    public void Assign(Variable variable) => Add(_assigned, variable);

    public void Perhaps(Action read)
    {
        var before = _trail.Count;
        read();
        while (_trail.Count > before)
        {
            var (set, variable) = _trail.Pop();
            set.Remove(variable);
        }
    }

    private void Add(HashSet<Variable> set, Variable variable)
    {
        if (set.Add(variable)) _trail.Push((set, variable));
    }
}
