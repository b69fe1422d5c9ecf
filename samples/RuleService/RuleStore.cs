namespace RuleService;

/// <summary>Each tenant's rule, as text. It is the service's only state: several copies of the service would share a database instead.</summary>
internal sealed class RuleStore
{
    private const int MaxTenants = 1000;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, string> _sources = [];

    public string? Find(string tenant)
    {
        lock (_lock) return _sources.GetValueOrDefault(tenant);
    }

    public bool TrySave(string tenant, string source)
    {
        lock (_lock)
        {
            if (_sources.Count == MaxTenants && !_sources.ContainsKey(tenant)) return false;
            _sources[tenant] = source;
            return true;
        }
    }
}
