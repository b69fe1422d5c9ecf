using System.Text.Json;
using System.Text.Json.Serialization;
using System.Xml;
using System.Xml.Linq;
using Microsoft.EntityFrameworkCore;
using Microsoft.FSharp.Core;

namespace Jailed.Tests.HostValues;

public sealed class StandInTestsInProcess : StandInTests;

/// <summary>XML nodes, F# options and EF Core's proxies, each of which stands for other data.</summary>
public abstract class StandInTests : HostValueTests
{
    private const string Xml = "<a n=\"1\"><b>x</b><c /></a>";

    [Fact]
    public async Task An_XML_node_gives_its_XML()
    {
        var document = new XmlDocument();
        document.LoadXml(Xml);
        foreach (var node in new object[] { XElement.Parse(Xml), XDocument.Parse(Xml), document, document.DocumentElement })
        {
            Assert.Equal([Xml, Xml, Xml], await Run<string[]>("x => [String(x), `${x}`, JSON.parse(JSON.stringify({ x })).x]", node));
        }

        await Gives("['x','a']", Run("x => [x.value, x.name.localName]", XElement.Parse(Xml)));
    }

    [Fact]
    public async Task An_option_is_its_value_or_null()
    {
        var options = new { Some = FSharpOption<int>.Some(0), FSharpOption<int>.None, Value = FSharpValueOption<string>.Some("a"), No = FSharpValueOption<int>.None };
        await Shows("{'some':0,'none':null,'value':'a','no':null}", options);
        await Shows("{'some':0,'none':null,'value':'a','no':null}", options, Options with { SerializerOptions = JsonSerializerOptions.Web });
        await Shows("[{'a':1}]", new[] { FSharpOption<object>.Some(new { A = 1 }) });
        Assert.Equal([FSharpOption<int>.Some(2), null], await Run<FSharpOption<int>[]>("() => [2, null]"));
        Assert.Equal([FSharpValueOption<int>.Some(2), FSharpValueOption<int>.None], await Run<FSharpValueOption<int>[]>("() => [2, null]"));
        await FailsAt("result", Run<FSharpOption<int>>("() => 'x'"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_proxy_shows_its_entity_and_loads_only_what_is_read(bool hasSerializer)
    {
        var (name, options) = (Guid.NewGuid().ToString(), Options with { SerializerOptions = hasSerializer ? JsonSerializerOptions.Web : null });
        await using (var writer = new Blogs(name))
        {
            writer.Add(new Blog { Name = "b", Posts = [new() { Title = "t" }] });
            await writer.SaveChangesAsync();
        }

        await using var reader = new Blogs(name);
        var blog = await reader.Set<Blog>().FirstAsync();
        Assert.NotEqual(typeof(Blog), blog.GetType());
        await Gives("['b',['id','name','posts']]", RunWith(options, "b => [b.name, Object.keys(b)]", blog));
        Assert.False(reader.Entry(blog).Collection(nameof(Blog.Posts)).IsLoaded);
        await Shows("{'id':1,'name':'b','posts':[{'id':1,'title':'t'}]}", blog, options);
    }

    public class Blog
    {
        public int Id { get; set; }

        public string Name { get; set; }

        public virtual List<Post> Posts { get; set; }
    }

    public class Post
    {
        public int Id { get; set; }

        public string Title { get; set; }

        [JsonIgnore]
        public virtual Blog Blog { get; set; }
    }

    private sealed class Blogs(string name) : DbContext
    {
        protected override void OnConfiguring(DbContextOptionsBuilder options) => options.UseLazyLoadingProxies().UseInMemoryDatabase(name);

        protected override void OnModelCreating(ModelBuilder model) => model.Entity<Blog>();
    }
}
