using System.Data;

namespace Jailed.HostValues;

/// <summary>A row, as an object of its columns. The row's own properties can be read too, but are not among its keys.</summary>
internal sealed class HostRow(object target, ObjectShape shape) : HostRecord(target, shape)
{
    public static HostKind Kind => new(HostForm.Dictionary, (_, value, shape) => new HostRow(value, shape))
    {
        Item = typeof(object),
        TakesWrites = true,
        Members = MemberUse.Extra,
    };

    private DataColumnCollection Columns => (Target as DataRow ?? ((DataRowView)Target).Row).Table.Columns;

    public override bool MayReadAhead(HostCall call, HostKey key) => !key.IsExtra;

    public override int Count(HostCall call) => Columns.Count;

    public override IReadOnlyList<string> Keys(HostCall call) => [.. Columns.Cast<DataColumn>().Select(column => column.ColumnName)];

    public override bool Has(HostCall call, string name) => Find(name) is not null;

    public override Reading Read(HostCall call, HostKey key) =>
        key.IsExtra ? base.Read(call, key) : Find(key.Name!) is { } column ? Reading.Stored(Cell(column)) : Reading.Missing;

    public override object? Write(HostCall call, HostKey key, object? tree)
    {
        if (Find(key.Name!) is not { } column) return new Refusal("the host's table has no such column");
        var value = tree is null ? DBNull.Value : ToWrite(call, tree, column.DataType, Cell(column), refuseNull: true);
        if (value is Mismatch) return value;
        call.Run(() => _ = Target is DataRow row ? row[column] = value : ((DataRowView)Target)[column.Ordinal] = value);
        return null;
    }

    // The collection's own lookup ignores case.
    private DataColumn? Find(string name) =>
        Columns.IndexOf(name) is >= 0 and var index && Columns[index].ColumnName == name ? Columns[index] : null;

    private object Cell(DataColumn column) => Target is DataRow row ? row[column] : ((DataRowView)Target)[column.Ordinal];
}
