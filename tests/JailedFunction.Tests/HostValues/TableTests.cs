using System.Data;
using Microsoft.Extensions.DependencyInjection;

namespace Jailed.Tests.HostValues;

public sealed class TableTestsInProcess : TableTests;

public abstract class TableTests : HostValueTests, IDisposable
{
    private const string Rows = "[{'Id':1,'Ship To':'Oslo'},{'Id':2,'Ship To':null}]";

    private readonly DataTable _orders = new("Orders")
    {
        Columns = { { "Id", typeof(int) }, { "Ship To", typeof(string) } },
        Rows = { { 1, "Oslo" }, { 2, DBNull.Value } },
    };

    public void Dispose()
    {
        _orders.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Tables_views_and_sets_are_arrays_and_objects()
    {
        await Shows(Rows, _orders);
        await Shows($"{{'table':{Rows}}}", new { Table = _orders });
        await Shows($"{{'Orders':{Rows}}}", new DataSet { Tables = { _orders } });
        await Shows("[{'Id':2,'Ship To':null},{'Id':1,'Ship To':'Oslo'}]", new DataView(_orders) { Sort = "Id DESC" });
        await Shows("[{'Id':2,'Ship To':null}]", new DataView(_orders) { RowFilter = "Id > 1" });
        await Gives("[true,3,true,null]", Run("t => [Array.isArray(t), t.reduce((sum, r) => sum + r.Id, 0), t[0] === t[0], t[2]]", _orders));
    }

    [Fact]
    public async Task A_deleted_row_is_not_there()
    {
        _orders.AcceptChanges();
        _orders.Rows[0].Delete();
        await Shows("[{'Id':2,'Ship To':null}]", _orders);
    }

    [Fact]
    public Task A_row_keeps_its_own_properties_and_does_not_lead_to_its_table() =>
        Gives("['Added',[1,'Oslo'],null,null,['Id','Ship To']]", Run("r => [r.rowState, [...r.itemArray], r.table, r.id, Object.keys(r)]", _orders.Rows[0]));

    [Fact]
    public Task A_service_locator_stays_hidden_even_in_a_cell()
    {
        var table = new DataTable { Columns = { { "a", typeof(object) }, { "b", typeof(object) } } };
        table.Rows.Add(new ServiceCollection().BuildServiceProvider(), typeof(int));
        return Gives("['undefined','undefined','undefined']", Run("t => [typeof t[0].a, typeof t[0].b, typeof t.site]", table));
    }

    [Fact]
    public async Task A_cell_takes_a_write_of_its_type_if_writes_are_allowed()
    {
        await ThrowsTypeError(Run("t => { t[0].Id = 5 }", _orders), "read-only");
        await ThrowsTypeError(Write("t => { t[0].Id = 'x' }", _orders), "Int32");
        await ThrowsTypeError(Write("t => { t[0].Other = 1 }", _orders), "no such column");
        await ThrowsTypeError(Write("t => { t.pop() }", _orders));
        await Gives("5", Write("t => { t[0].Id = 5; t[0]['Ship To'] = null; return t[0].Id }", _orders));
        Assert.Equal([5, DBNull.Value], _orders.Rows[0].ItemArray);
    }

    [Fact]
    public Task A_row_that_the_host_adds_during_the_call_shows() =>
        Gives("[2,3,7]", Run("(t, add) => { const before = t.length; add(); return [before, t.length, t[2].Id] }", _orders, Fn(() => { _orders.Rows.Add(7, "x"); })));

    [Fact]
    public async Task A_table_is_a_result_type()
    {
        var table = await Run<DataTable>("() => [{ a: 1, b: null, m: 1 }, { a: 2.5, b: 'x', m: 'x', at: new Date(0) }]");
        var columns = table.Columns.Cast<DataColumn>().Select(column => $"{column.ColumnName} {column.DataType.Name}");
        Assert.Equal(["a Double", "b String", "m Object", "at DateTime"], columns);
        Assert.Equal([1.0, DBNull.Value, 1.0, DBNull.Value], table.Rows[0].ItemArray);
        Assert.Equal((DateTime.UnixEpoch, DateTimeKind.Utc), ((DateTime)table.Rows[1]["at"], ((DateTime)table.Rows[1]["at"]).Kind));
        Assert.Same(_orders, await Run<DataTable>("t => t", _orders));
        Assert.Equal("Oslo", Assert.Single((await Run<DataTable>("t => t.filter(r => r.Id < 2)", _orders)).Select())["Ship To"]);
        await FailsAt("result[1]", Run<DataTable>("() => [{ a: 1 }, 2]"));
        await FailsAt("result", Run<DataTable>("() => ({ a: 1 })"));
    }

    [Fact]
    public async Task Rows_with_keys_of_their_own_cannot_square_a_result()
    {
        var error = await FailsAt("result", Run<DataTable>("() => Array.from({ length: 20000 }, (_, i) => ({ ['c' + i]: 1 }))"));
        Assert.Contains("MaxResultSize", error.Message);
    }
}
