using System.Diagnostics;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Permissions;

public sealed class FileTests : IDisposable
{
    private readonly TempFolder _temp = new();
    private readonly string _inside;
    private readonly JailOptions _options;

    public FileTests()
    {
        _inside = _temp.Folder("data");
        _temp.Write("data/a.txt", "héllo");
        _temp.Write("data/sub/b.txt", "b");
        _temp.Write("data-other/secret.txt", "secret");
        _options = Patient with { Permissions = new() { ReadFolders = [_inside], WriteFolders = [_inside] } };
    }

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData("fs.readFileSync(d + '/a.txt', 'utf8')", "'héllo'")]
    [InlineData("fs.readFileSync(d + '/sub/../a.txt', { encoding: 'hex' })", "'68c3a96c6c6f'")]
    [InlineData("(b => [b instanceof Uint8Array, b.length, b.toString(), b.toString('base64')])(fs.readFileSync(d + '/a.txt'))", "[true,6,'héllo','aMOpbGxv']")]
    [InlineData("fs.readdirSync(d)", "['a.txt','sub']")]
    [InlineData("fs.readdirSync(d + '/', { withFileTypes: true }).map(e => [e.name, e.isDirectory()])", "[['a.txt',false],['sub',true]]")]
    [InlineData("[fs.existsSync(d), fs.existsSync(d + '/no'), fs.existsSync(d + '/a.txt/no'), fs.existsSync(1)]", "[true,false,false,false]")]
    [InlineData("(s => [s.size, s.isFile(), s.mtime.getTime() === s.mtimeMs])(fs.statSync(d + '/a.txt'))", "[6,true,true]")]
    [InlineData("fs.statSync(d + '/no', { throwIfNoEntry: false }) === undefined", "true")]
    [InlineData("(fs.writeFileSync(d + '/a.txt', 'x'), fs.appendFileSync(d + '/a.txt', new Uint8Array([0, 121, 0]).subarray(1, 2)), fs.readFileSync(d + '/a.txt', 'utf8'))", "'xy'")]
    [InlineData("(fs.mkdirSync(d + '/x/y', { recursive: true }), fs.readdirSync(d + '/x'))", "['y']")]
    [InlineData("(fs.rmSync(d + '/sub', { recursive: true }), fs.unlinkSync(d + '/a.txt'), fs.rmSync(d + '/no', { force: true }), fs.readdirSync(d))", "[]")]
    [InlineData("(await fs.promises.writeFile(d + '/c', 'c'), await require('node:fs/promises').readFile(d + '/c', 'utf8'))", "'c'")]
    [InlineData("await Promise.all(['a.txt', 'sub/b.txt'].map(n => fs.promises.readFile(`${d}/${n}`, 'utf8')))", "['héllo','b']")]
    [InlineData("await fs.promises.readFile(1).catch(e => e.code)", "'ERR_INVALID_ARG_TYPE'")]
    public async Task Works_as_in_Node(string expression, string expected) =>
        Assert.Equal(expected, await JsonOf($"async d => {{ const fs = require('fs'); return {expression} }}", _options, _inside));

    [Theory]
    [InlineData("readFileSync(d + '/no')", "ENOENT")]
    [InlineData("readFileSync(d + '/sub')", "EISDIR")]
    [InlineData("readdirSync(d + '/a.txt')", "ENOTDIR")]
    [InlineData("accessSync(d + '/no')", "ENOENT")]
    [InlineData("writeFileSync(d + '/no/a', '')", "ENOENT")]
    [InlineData("writeFileSync(d + '/a.txt', '', { flag: 'wx' })", "EEXIST")]
    [InlineData("writeFileSync(d + '/a.txt', {})", "ERR_INVALID_ARG_TYPE")]
    [InlineData("mkdirSync(d + '/sub')", "EEXIST")]
    [InlineData("mkdirSync(d + '/x/y')", "ENOENT")]
    [InlineData("rmdirSync(d + '/sub')", "ENOTEMPTY")]
    [InlineData("unlinkSync(d + '/sub')", "EISDIR")]
    [InlineData("readFileSync(d + '/a\\0')", "ERR_INVALID_ARG_VALUE")]
    [InlineData("readFileSync(d + '/' + 'a'.repeat(300))", "ENAMETOOLONG")]
    [InlineData("readFileSync(d + '/' + 'a/'.repeat(3000))", "ENAMETOOLONG")]
    [InlineData("readFileSync(d + '/a.txt', 'klingon')", "ERR_INVALID_ARG_VALUE")]
    public async Task An_ordinary_failure_is_catchable(string call, string code) =>
        Assert.Equal($"'{code}'", await JsonOf($"d => {{ try {{ require('fs').{call} }} catch (e) {{ return e.code }} }}", _options, _inside));

    [Theory]
    [InlineData("readFileSync(d + '/../data-other/secret.txt')", "ReadFolders")]
    [InlineData("readFileSync(d + '-other/secret.txt')", "ReadFolders")]
    [InlineData("existsSync(d + '/..')", "ReadFolders")]
    [InlineData("promises.readdir(d + '/sub/../..')", "ReadFolders")]
    [InlineData("writeFileSync(d + '/../new.txt', '')", "WriteFolders")]
    [InlineData("rmSync(d, { recursive: true, force: true })", "WriteFolders")]
    [InlineData("rmSync(d + '/sub/../', { recursive: true })", "WriteFolders")]
    public async Task Leaving_the_folder_stops_the_call(string call, string option)
    {
        var error = await Fails<JailPermissionException>($"async d => {{ try {{ await require('fs').{call} }} catch {{ return 1 }} }}", _options, _inside);
        Assert.Contains(option, error.Message);
        Assert.Equal(["data", "data-other"], Directory.GetFileSystemEntries(_temp.Root).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task Nothing_is_granted_by_default_and_neither_grant_implies_the_other()
    {
        const string Read = "d => require('fs').readFileSync(d + '/a.txt')";
        Assert.Contains("a.txt", (await Fails<JailPermissionException>(Read, Patient, _inside)).Message);
        await Fails<JailPermissionException>(Read, Patient with { Permissions = new() { WriteFolders = [_inside] } }, _inside);
        await Fails<JailPermissionException>("d => require('fs').unlinkSync(d + '/a.txt')", Patient with { Permissions = new() { ReadFolders = [_inside] } }, _inside);
    }

    [UnixTheory]
    [InlineData("../data-other/secret.txt", "readFileSync(d + '/link')")]
    [InlineData("../data-other", "readFileSync(d + '/link/secret.txt')")]
    [InlineData("../data-other", "readdirSync(d + '/link')")]
    [InlineData("../data-other", "unlinkSync(d + '/link/secret.txt')")]
    [InlineData("../data-other", "mkdirSync(d + '/link/x/y', { recursive: true })")]
    [InlineData("../data-other/new.txt", "writeFileSync(d + '/link', 'x')")]
    [InlineData("sub/../../data-other/secret.txt", "appendFileSync(d + '/link', 'x')")]
    public async Task A_link_is_no_way_out(string target, string call)
    {
        File.CreateSymbolicLink(_temp["data/link"], target);
        await Fails<JailPermissionException>($"d => require('fs').{call}", _options, _inside);
        Assert.Equal("secret", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(_temp["data-other"]))));
    }

    [UnixFact]
    public async Task Removing_a_tree_removes_its_links_and_not_their_targets()
    {
        File.CreateSymbolicLink(_temp["data/sub/out"], _temp["data-other"]);
        File.CreateSymbolicLink(_temp["data/sub/dangling"], _temp["nothing"]);
        File.CreateSymbolicLink(_temp["data/out"], _temp["data-other"]);
        const string Source = "d => { const fs = require('fs'); for (const n of ['/sub', '/out']) fs.rmSync(d + n, { recursive: true }); return fs.readdirSync(d) }";
        Assert.Equal("['a.txt']", await JsonOf(Source, _options, _inside));
        Assert.True(File.Exists(_temp["data-other/secret.txt"]));
    }

    [UnixFact]
    public async Task Links_that_stay_inside_work()
    {
        File.CreateSymbolicLink(_temp["alias"], _inside);
        File.CreateSymbolicLink(_temp["data/link"], "sub/b.txt");
        var options = Patient with { Permissions = new() { ReadFolders = [_temp["alias"]] } };
        Assert.Equal("'b'", await JsonOf("p => require('fs').readFileSync(p, 'utf8')", options, _temp["alias/link"]));
    }

    [UnixFact]
    public async Task A_named_pipe_blocks_nothing()
    {
        using (var mkfifo = Process.Start("mkfifo", _temp["data/pipe"])) await mkfifo.WaitForExitAsync();
        const string Source = "p => { const fs = require('fs'); try { fs.writeFileSync(p, 'x') } catch (e) { return [e.code, fs.readFileSync(p, 'utf8')] } }";
        Assert.Equal("['ENXIO','']", await JsonOf(Source, _options, _temp["data/pipe"]));
    }

    [Theory]
    [InlineData("fs.readFileSync(d + '/a.txt')", "MaxReadSize")]
    [InlineData("fs.readdirSync(d)", "MaxReadSize")]
    [InlineData("for (;;) fs.appendFileSync(d + '/a.txt', 'x'.repeat(1000))", "MaxWriteSize")]
    [InlineData("for (let i = 0; ; i++) fs.mkdirSync(d + '/' + i)", "MaxWriteSize")]
    public async Task Sizes_are_limited(string statement, string limit)
    {
        var options = _options with { Permissions = _options.Permissions with { MaxReadSize = 5, MaxWriteSize = 10_000 } };
        Assert.Equal(limit, (await Fails<JailLimitException>($"d => {{ const fs = require('fs'); try {{ {statement} }} catch {{}} }}", options, _inside)).Limit);
    }

    [Theory]
    [InlineData("const all = []; for (let i = 0; i < 200; i++) all.push(fs.readFileSync(p))")]
    [InlineData("await Promise.all(Array.from({ length: 200 }, () => fs.promises.readFile(p)))")]
    [InlineData("for (let i = 0; i < 200; i++) fs.promises.readFile(p); fs.existsSync(p); await fs.promises.stat(p)")]
    public async Task What_is_read_counts_as_memory(string body)
    {
        var path = _temp.Write("data/big", new byte[1 << 20]);
        var error = await Fails<JailLimitException>($"async p => {{ const fs = require('fs'); {body} }}", _options with { MemoryLimit = 16 << 20 }, path);
        Assert.Equal(JailErrorKind.Memory, error.Kind);
    }

    [Fact]
    public async Task Calls_that_append_to_one_file_lose_nothing()
    {
        var function = JailedFunction.Compile("async p => { for (let i = 0; i < 50; i++) await require('fs/promises').appendFile(p, 'x') }", null, _options);
        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => function.InvokeAsync([_temp["data/log"]])));
        Assert.Equal(400, new FileInfo(_temp["data/log"]).Length);
    }
}
