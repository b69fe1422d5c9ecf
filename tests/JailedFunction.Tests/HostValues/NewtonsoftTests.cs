using System.Runtime.Serialization;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace Jailed.Tests.HostValues;

public sealed class NewtonsoftTestsInProcess : NewtonsoftTests;

public abstract class NewtonsoftTests : HostValueTests
{
    private interface IKeyed
    {
        [JsonIgnore]
        string Key { get; }
    }

    [Theory]
    [InlineData("{'total':12.5,'paid':false,'note':null,'lines':[{'sku':'a'},[],{}],'Count':0,'':''}")]
    [InlineData("[1,'x',[true]]")]
    [InlineData("'text'")]
    [InlineData("0")]
    [InlineData("null")]
    [InlineData("['2025-03-07T10:00:00Z','2025-03-07T10:00:00.25']")]
    public Task A_token_is_its_JSON(string json) => Shows(json, JToken.Parse(json));

    [Fact]
    public Task A_value_is_a_primitive_wherever_it_is()
    {
        var order = JObject.Parse("{ paid: false, n: 2, id: 9007199254740993 }");
        var holder = new { Token = order["paid"], List = new List<object> { order["n"] }, Get = Fn(() => order["n"]), Later = Task.FromResult(order["paid"]) };
        const string Source = "async (o, h) => [o.paid ? 1 : 0, h.token === false, h.list[0] * 2, h.get() + 1, await h.later, String(o.id), o.count, 'n' in o]";
        return Gives("[0,true,4,3,false,'9007199254740993',null,true]", Run(Source, order, holder));
    }

    [Fact]
    public Task Tokens_that_JSON_lacks_read_as_Newtonsoft_writes_them()
    {
        var array = new JArray(new JRaw("{\"a\":[1]}"), new JValue((object)new byte[] { 1, 2 }), new JValue(Guid.Empty), JValue.CreateUndefined());
        return Shows("[{'a':1},[{'a':[1]},'AQI=','00000000-0000-0000-0000-000000000000',null]]", new object[] { new JProperty("a", 1), array });
    }

    [Fact]
    public async Task A_token_is_a_result_and_a_parameter()
    {
        var made = await Run<JObject>("() => ({ a: [1, 1.5, null], day: '2025-03-07T00:00:00Z', big: 2n ** 60n })");
        Assert.Equal("""{"a":[1,1.5,null],"day":"2025-03-07T00:00:00Z","big":1152921504606846976}""", made.ToString(Formatting.None));
        Assert.Equal([JTokenType.Integer, JTokenType.String], [made["a"][0].Type, made["day"].Type]);
        Assert.Equal("x", (string)await Run<JToken>("() => 'x'"));
        await Gives("'Array 2'", Call("() => host([1, { b: 2 }])", Fn((JToken token) => $"{token.Type} {token[1]["b"]}")));
        await FailsAt("result", Run<JObject>("() => [1]"));
        await FailsAt("result.a", Run<JObject>("() => ({ a: NaN })"));
    }

    [Fact]
    public async Task A_token_is_read_only_unless_writes_are_allowed()
    {
        var order = JObject.Parse("{ a: 1, b: 2, list: [3, 1] }");
        await ThrowsTypeError(Run("o => { o.list.push(1) }", order), "read-only");
        await Write("o => { o.a = { x: [true] }; delete o.b; o.list.push(2); o.list.sort(); o.c = null }", order);
        Assert.Equal("""{"a":{"x":[true]},"list":[1,2,3],"c":null}""", order.ToString(Formatting.None));
    }

    [Fact]
    public Task A_JObject_can_hold_the_globals() =>
        Gives("[3,false]", JailedFunction.Compile("() => [a + 1, b]", ["a", "b"], Options).InvokeAsync(null, JObject.Parse("{ a: 2, b: false }")));

    [Fact]
    public async Task A_member_that_is_hidden_from_another_serializer_is_hidden()
    {
        await Shows("{'name':'Ann'}", new Account());
        await Shows("{'Name':'Ann'}", new Account(), Options with { SerializerOptions = new() });
        await Gives("[null,null,null,null]", Run("a => [a.hash, a.pin, a.key, a.salt]", new Account()));
        var made = await Run<Account>("() => ({ name: 'Bo', hash: 'x', pin: 'x' })");
        Assert.Equal(("Bo", "secret", "secret"), (made.Name, made.Hash, made.Pin));
    }

    private class Salted
    {
        [JsonIgnore]
        public virtual string Salt => "secret";
    }

    private sealed class Account : Salted, IKeyed
    {
        public string Name { get; set; } = "Ann";

        [JsonIgnore]
        public string Hash { get; set; } = "secret";

        [IgnoreDataMember]
        public string Pin { get; set; } = "secret";

        public string Key => Pin;

        public override string Salt => Pin;
    }
}
