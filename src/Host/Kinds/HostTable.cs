using System.Data;
using System.Runtime.CompilerServices;

namespace Jailed.HostValues;

/// <summary>A DataTable or a DataView, as an array of the rows that are not deleted.</summary>
internal sealed class HostTable(object target, ObjectShape shape) : ReflectedObject(target, shape)
{
    private DataRow[]? _rows;
    private (int Count, int Changes) _rowsAsOf;

    public static HostKind? KindOf(Type type) =>
        KnownTypes.Is(type, KnownTypes.DataTable, KnownTypes.DataView) ? TableKind()
        : KnownTypes.Is(type, KnownTypes.DataSet) ? HostTables.Kind
        : KnownTypes.Is(type, "System.Data.DataRow", "System.Data.DataRowView") ? HostRow.Kind
        : null;

    public override bool MayReadAhead(HostCall call, HostKey key) => true;

    public override int Count(HostCall call) => Target is DataView view ? view.Count : Rows(call, mayHaveChanged: true).Length;

    public override Reading Read(HostCall call, HostKey key)
    {
        if (key.Name is not null) return Reading.Missing;
        if (Target is DataView view) return key.Index < view.Count ? Reading.Stored(view[key.Index]) : Reading.Missing;

        // A loop that is under way notices only a change of size.
        var rows = Rows(call, mayHaveChanged: key.Index == 0);
        return key.Index < rows.Length ? Reading.Stored(rows[key.Index]) : Reading.Missing;
    }

    // Apart, so that System.Data is loaded only for its own types.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static HostKind TableKind() => new(HostForm.Array, (_, value, shape) => new HostTable(value, shape)) { Item = typeof(DataRow) };

    private DataRow[] Rows(HostCall call, bool mayHaveChanged)
    {
        var all = ((DataTable)Target).Rows;
        if (_rows is not null && _rowsAsOf.Count == all.Count && (!mayHaveChanged || _rowsAsOf.Changes == call.Changes)) return _rows;
        call.Reserve((double)IntPtr.Size * all.Count);
        _rowsAsOf = (all.Count, call.Changes);
        return _rows = [.. all.Cast<DataRow>().Where(row => row.RowState != DataRowState.Deleted)];
    }
}
