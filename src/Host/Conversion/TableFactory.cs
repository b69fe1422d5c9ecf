using System.Data;
using System.Numerics;
using System.Reflection;

namespace Jailed.HostValues;

/// <summary>Makes a DataTable from an array of objects. A column that the table lacks takes the type of its values.</summary>
internal static class TableFactory
{
    private const int CellSize = 16;

    public static TargetType.Builder? For(Type type) =>
        KnownTypes.Is(type, KnownTypes.DataTable) && !type.IsAbstract && type.GetConstructor([]) is { } constructor
            ? (converter, tree) => Build(converter, tree, type, constructor)
            : null;

    private static object? Build(TreeConverter converter, object tree, Type type, ConstructorInfo constructor)
    {
        if (tree is not IReadOnlyList<object?> items) return Mismatch.Of(tree, type);
        var rows = new List<IReadOnlyDictionary<string, object?>>(items.Count);
        var columns = new OrderedDictionary<string, Type?>();
        foreach (var item in items)
        {
            var row = item is HostReference reference ? converter.Expand(reference, expanded => expanded) : item;
            if (row is Mismatch mismatch) return mismatch.Under(rows.Count);
            if (row is not IReadOnlyDictionary<string, object?> cells) return Mismatch.Of(row, typeof(DataRow)).Under(rows.Count);
            foreach (var (name, cell) in cells) columns[name] = Widened(columns.GetValueOrDefault(name), cell);
            rows.Add(cells);
            converter.Call.Poll();
        }

        // Rows that each have a key of their own would make a table of the square of their number.
        var size = (double)rows.Count * columns.Count * CellSize;
        if (size > converter.Call.Settings.MaxResultSize) return new Mismatch("has too many cells for MaxResultSize");
        if (columns.ContainsKey("")) return new Mismatch("has an empty key, which cannot be a column's name");
        var made = converter.RunHostCode(type, () => constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [], null));
        return made is DataTable table ? Fill(converter, table, columns, rows) : made;
    }

    private static Type? Widened(Type? soFar, object? cell)
    {
        if (cell is null) return soFar;
        var type = cell switch
        {
            DateTimeOffset => typeof(DateTime),
            bool or double or string or BigInteger or byte[] => cell.GetType(),
            _ => typeof(object),
        };
        return soFar is null || soFar == type ? type : typeof(object);
    }

    private static object? Fill(
        TreeConverter converter, DataTable table, OrderedDictionary<string, Type?> types, List<IReadOnlyDictionary<string, object?>> rows)
    {
        var columns = table.Columns.Cast<DataColumn>().ToDictionary(column => column.ColumnName);
        foreach (var (name, type) in types.Where(entry => !columns.ContainsKey(entry.Key)))
        {
            var column = columns[name] = new(name, type ?? typeof(object));
            if (type == typeof(DateTime)) column.DateTimeMode = DataSetDateTime.Utc;
            if (converter.RunHostCode(table.GetType(), () => Add(column)) is Mismatch refused) return refused;
        }

        for (var i = 0; i < rows.Count; i++)
        {
            var values = new object?[columns.Count];
            foreach (var (name, cell) in rows[i])
            {
                var value = values[columns[name].Ordinal] = cell is null ? DBNull.Value : converter.Convert(cell, columns[name].DataType);
                if (value is Mismatch mismatch) return mismatch.Under(name).Under(i);
            }

            if (converter.RunHostCode(table.GetType(), () => table.Rows.Add(values)) is Mismatch refused) return refused.Under(i);
        }

        return table;

        DataColumn Add(DataColumn column)
        {
            table.Columns.Add(column);
            return column;
        }
    }
}
