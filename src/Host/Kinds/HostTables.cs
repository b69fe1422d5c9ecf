using System.Data;

namespace Jailed.HostValues;

/// <summary>A DataSet, as an object of its tables.</summary>
internal sealed class HostTables(object target, ObjectShape shape) : ReflectedObject(target, shape)
{
    public static HostKind Kind => new(HostForm.Dictionary, (_, value, shape) => new HostTables(value, shape)) { Item = typeof(DataTable) };

    private IEnumerable<DataTable> Tables => ((DataSet)Target).Tables.Cast<DataTable>();

    public override bool MayReadAhead(HostCall call, HostKey key) => true;

    public override int Count(HostCall call) => Tables.Count();

    public override IReadOnlyList<string> Keys(HostCall call) => [.. Tables.Select(table => table.TableName).Distinct()];

    public override Reading Read(HostCall call, HostKey key) =>
        Tables.FirstOrDefault(table => table.TableName == key.Name) is { } found ? Reading.Stored(found) : Reading.Missing;
}
