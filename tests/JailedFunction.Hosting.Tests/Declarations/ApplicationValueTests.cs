using System.Collections.Specialized;
using System.Data;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Xml.Linq;

namespace Jailed.Hosting.Tests;

/// <summary>The declarations of tables, text forms and the like, and of views under the host's SerializerOptions.</summary>
public class ApplicationValueTests
{
    private static readonly JailOptions Plain = new() { SyncTimeout = TimeSpan.FromSeconds(30) };

    private static readonly JailOptions Snake = Plain with
    {
        SerializerOptions = new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        },
    };

    private enum Stage
    {
        Open,
        InTransit,
    }

    [TypeScriptFact]
    public Task The_compiler_and_the_views_agree_on_tables_names_and_text()
    {
        using var table = new DataTable { Columns = { { "Id", typeof(int) } }, Rows = { { 1 } } };
        var values = new Values(table, new() { { "page", "2" } }, new(1, 2), XElement.Parse("<a/>"));
        string[] accepted =
        [
            "x.table.map(row => row.Id.toFixed()).length.toFixed()", "x.query.page.trim() + x.query.length.toFixed()",
            "x.version.toString().trim() + x.version.minor.toFixed()", "x.xml.toString().trim()", "host.major('1.2').toFixed()",
            "host.major(x.version)", "host.count([{ a: 1 }]).toFixed()",
        ];
        return AgreeAsync(Plain, values, accepted, ["x.table.push({})", "x.table[0].Id = 2", "host.major(1)", "host.count(1)", "x.version.trim()"]);
    }

    [TypeScriptFact]
    public Task The_compiler_and_the_views_agree_under_serializer_options()
    {
        string[] accepted =
        [
            "x.unit_price.toFixed() + (x.stage === 'in-transit')", "x.box.kind === 'tube' && x.box.length.toFixed()", "x.note?.trim()",
            "host.ship({ unit_price: 1, stage: 'open', box: { kind: 'cube', side: 1 } }).trim()", "host.ship(x)",
        ];
        string[] refused =
        [
            "x.unitPrice.toFixed()", "x.box.side.toFixed()", "x.note.trim()", "x.unit_price = 1",
            "host.ship({ unit_price: 1, stage: 'lost', box: x.box })", "host.ship({ unit_price: 1, stage: 'open', box: { side: 1 } })",
        ];
        return AgreeAsync(Snake, new Parcel(1, Stage.InTransit, new Tube(2)), accepted, refused);
    }

    [Fact]
    public async Task Serializer_options_come_through_dependency_injection()
    {
        using var host = Hosts.With(
            "{ 'SyncTimeout': '00:00:30', 'Workers': { 'Size': 1 } }",
            options => options.Functions = options.Functions with { SerializerOptions = Snake.SerializerOptions });
        await host.StartAsync();
        var function = host.Functions().GetOrCompile("p => ({ ...p, unit_price: p.unit_price + p.stage.length })");
        Assert.Equal(new(11, Stage.InTransit, new Tube(2)), await function.InvokeAsync<Parcel>([new Parcel(1, Stage.InTransit, new Tube(2))]));
    }

    private static async Task AgreeAsync(JailOptions options, object argument, string[] accepted, string[] refused)
    {
        var globals = new { host = new Service() };
        static string Function(string statement) => $"/** @type {{Jailed.Main}} */\nx => {{\n{statement};\n}}";
        Task<JailResult> RunAsync(string statement) => JailedFunction.Compile(Function(statement), ["host"], options).RunAsync([argument], globals);

        foreach (var statement in accepted) Assert.Equal((statement, null), (statement, (await RunAsync(statement)).Error?.Message));
        foreach (var statement in refused) Assert.Equal((statement, "TypeError"), (statement, ((await RunAsync(statement)).Error as JailScriptException)?.Name));
        var declarations = JailDeclarations.Generate(["host"], globals, [argument.GetType()], options: options);
        await TypeScript.AssertAcceptsAsync(declarations, [.. accepted.Concat(refused.Select(statement => $"// @ts-expect-error\n{statement}")).Select(Function)]);
    }

    private sealed record Values(DataTable Table, NameValueCollection Query, Version Version, XElement Xml);

    private sealed record Parcel(decimal UnitPrice, Stage Stage, Box Box, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Note = null);

    [JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
    [JsonDerivedType(typeof(Tube), "tube")]
    [JsonDerivedType(typeof(Cube), "cube")]
    private abstract record Box;

    private sealed record Tube(double Length) : Box;

    private sealed record Cube(double Side) : Box;

    private sealed class Service(int extra = 0)
    {
        public int Major(Version version) => version.Major + extra;

        public int Count(DataTable table) => table.Rows.Count + extra;

        public Stage Ship(Parcel parcel) => parcel.Stage + extra;
    }
}
