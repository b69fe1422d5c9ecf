using System.Collections.Specialized;
using System.Dynamic;
using System.Web;

namespace Jailed.Tests.HostValues;

public sealed class NamedCollectionTestsInProcess : NamedCollectionTests;

/// <summary>Collections and dynamic objects that answer to the names that they list.</summary>
public abstract class NamedCollectionTests : HostValueTests
{
    public static TheoryData<string> Kinds => ["NameValueCollection", "lookup", "pairs"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public Task A_listed_key_gives_text_or_an_array(string kind)
    {
        object collection = kind switch
        {
            "NameValueCollection" => new NameValueCollection { { "page", "2" }, { "tag", "a,b" }, { "tag", "c" } },
            "lookup" => new[] { ("page", "2"), ("tag", "a,b"), ("tag", "c") }.ToLookup(pair => pair.Item1, pair => pair.Item2),
            _ => new List<KeyValuePair<string, string>> { new("page", "2"), new("tag", "a,b"), new("tag", "c") },
        };
        const string Source = "c => { const { page } = c; return [page, [...c.tag], c.missing === undefined, c.PAGE === undefined, 'tag' in c, 'x' in c, Array.isArray(c)] }";
        return Gives("['2',['a,b','c'],true,true,true,false,true]", Run(Source, collection));
    }

    [Fact]
    public Task The_list_form_stays() => Shows("['a','b']", new NameValueCollection { { "a", "1" }, { "b", "2" } });

    [Fact]
    public Task A_key_that_the_sender_chose_cannot_break_the_list() => Gives(
        "['new',5,5,'function','filter','function']",
        Run("q => [q.filter, q.length, q.filter(() => true).length, typeof q.constructor, q[0], typeof q.toString]", HttpUtility.ParseQueryString("?filter=new&length=x&0=y&constructor=z&toString=1")));

    [Fact]
    public async Task A_name_is_read_only_and_follows_the_host()
    {
        var values = new NameValueCollection { { "a", "1" } };
        await ThrowsTypeError(Run("c => { c.a = '2' }", values), "read-only");
        await Gives("['1','2']", Run("(c, change) => { const before = c.a; change(); return [before, c.a] }", values, Fn(() => values.Set("a", "2"))));
    }

    [Fact]
    public async Task A_dynamic_object_shows_what_it_lists_and_is_asked_for_nothing_else()
    {
        var bag = new Bag { Values = { ["Size"] = 3, ["kind"] = typeof(int) } };
        await Shows("{'label':'bag','Size':3}", bag);
        await Gives("[null,false,true]", Run("b => [b.unlisted, 'unlisted' in b, 'Size' in b]", bag));
        Assert.DoesNotContain("unlisted", bag.Asked);
        await ThrowsTypeError(Run("b => { b.Size = 4 }", bag), "read-only");
        await Gives("[4,'x']", Write("b => { b.Size = 4; b.added = 'x'; return [b.Size, b.added] }", bag));
        Assert.Equal("x", bag.Values["added"]);
    }

    private sealed class Bag : DynamicObject
    {
        public string Label { get; } = "bag";

        internal Dictionary<string, object> Values { get; } = [];

        internal List<string> Asked { get; } = [];

        public override IEnumerable<string> GetDynamicMemberNames() => Values.Keys;

        public override bool TryGetMember(GetMemberBinder binder, out object result)
        {
            Asked.Add(binder.Name);
            result = Values.GetValueOrDefault(binder.Name, "anything");
            return true;
        }

        public override bool TrySetMember(SetMemberBinder binder, object value)
        {
            Values[binder.Name] = value;
            return true;
        }
    }
}
