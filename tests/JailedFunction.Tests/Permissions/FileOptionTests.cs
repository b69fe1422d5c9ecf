using System.Runtime.Versioning;
using Jailed.Tests.Workers;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Permissions;

/// <summary>Each script has a folder <c>d</c> with the file <c>f</c> and the folder <c>sub</c>, and a free path <c>n</c>.</summary>
public class FileOptionTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public FileOptionTests()
    {
        _temp.Write("f", "hello world");
        _temp.Write("sub/é", "");
    }

    protected virtual JailOptions Options => Patient;

    public void Dispose()
    {
        _temp.Dispose();
        GC.SuppressFinalize(this);
    }

    [UnixTheory]
    [UnsupportedOSPlatform("windows")]
    [InlineData("fs.writeFileSync(n, 'x', { mode: 0o600 })", "n", "600")]
    [InlineData("fs.writeFileSync(n, 'x', { mode: '0400', flag: 'wx' })", "n", "400")]
    [InlineData("fs.writeFileSync(n, 'x', { mode: 0o100700 })", "n", "700")]
    [InlineData("await fs.promises.appendFile(n, 'x', { mode: 0o600 })", "n", "600")]
    [InlineData("[0o600, 0o700].map(mode => fs.writeFileSync(n, 'x', { mode }))", "n", "600")]
    [InlineData("fs.mkdirSync(n, 0o700)", "n", "700")]
    [InlineData("fs.mkdirSync(n, '500')", "n", "500")]
    [InlineData("await fs.promises.mkdir(n + '/a/b', { recursive: true, mode: 0o700 })", "n n/a n/a/b", "700")]
    public async Task What_is_new_gets_the_mode(string expression, string names, string mode)
    {
        await Evaluate(expression);
        Assert.All(names.Split(' '), name => Assert.Equal(mode, Convert.ToString((int)File.GetUnixFileMode(_temp[name]), 8)));
    }

    [LinuxTheory]
    [InlineData("fs.mkdirSync(n + '/a/b', { recursive: true }) === n", "true")]
    [InlineData("await fs.promises.mkdir(sub + '/a/b/', { recursive: true }) === sub + '/a'", "true")]
    [InlineData("[fs.mkdirSync(sub, { recursive: true }), fs.mkdirSync(n)].map(String)", "['undefined','undefined']")]
    [InlineData("fs.readdirSync(sub, 'hex')", "['c3a9']")]
    [InlineData("fs.readdirSync(sub, { encoding: 'buffer' }).map(name => [...name])", "[[195,169]]")]
    [InlineData("fs.readdirSync(sub, { encoding: 'latin1', withFileTypes: true })[0].name", "'Ã©'")]
    [InlineData("fs.readFileSync(f, { encoding: 'utf8', flag: 'r', signal: undefined, unknown: 1 })", "'hello world'")]
    [InlineData("(fs.writeFileSync(f, '!', { flag: 'a+', flush: true }), fs.readFileSync(f, 'utf8'))", "'hello world!'")]
    [InlineData("(fs.appendFileSync(f, '!', { flag: 'w' }), fs.readFileSync(f, 'utf8'))", "'!'")]
    [InlineData("(fs.rmSync(sub, { recursive: true, maxRetries: 3, retryDelay: 1 }), fs.readdirSync(d))", "['f']")]
    [InlineData("(fs.rmdirSync(sub, { recursive: true }), fs.readdirSync(d))", "['f']")]
    [InlineData("fs.statSync(f, { bigint: false }).size", "11")]
    [InlineData("String(fs.accessSync(f, fs.constants.R_OK | fs.constants.W_OK))", "'undefined'")]
    [InlineData("['F_OK', 'R_OK', 'W_OK', 'X_OK'].map(name => fs.promises.constants[name])", "[0,4,2,1]")]
    public async Task Options_work_as_in_Node(string expression, string expected) => Assert.Equal(expected, await Evaluate(expression));

    [Theory]
    [InlineData("fs.readFileSync(f).subarray(0, 5).toString()", "'hello'")]
    [InlineData("`${fs.readFileSync(f).slice(6).subarray(1).slice(0, -1)}`", "'orl'")]
    [InlineData("[[6], [-4, 2], [5, 1], [9, 99]].map(r => fs.readFileSync(f).toString('utf8', ...r))", "['world','he','','ld']")]
    [InlineData("['aGk', 'a G\\nk', 'aé Gk', 'aGk=aGk=', 'a\\u0147k'].map(s => hex(s, 'base64'))", "['6869','6869','6869','6869','6869']")]
    [InlineData("['', 'a', '=aGk', 'aG=k', '_-8', '/+8='].map(s => hex(s, 'base64'))", "['','','','68','ffef','ffef']")]
    [InlineData("[hex('_-8', 'base64url'), fs.readFileSync(n, 'base64url')]", "['ffef','_-8']")]
    [InlineData("['aBc', 'abzz11', 'ab1z', 'a', '\\u0161b'].map(s => hex(s, 'hex'))", "['ab','ab','ab','','ab']")]
    [InlineData("[hex('é€', 'latin1'), hex('é€', 'ascii'), fs.readFileSync(n, 'ascii')]", "['e9ac','e9ac','i,']")]
    [InlineData("[hex('\\ud800', 'utf16le'), hex('00d841', 'hex'), fs.readFileSync(n, 'ucs2') === '\\ud800']", "['00d8','00d841',true]")]
    public async Task Bytes_convert_as_in_Node(string expression, string expected) => Assert.Equal(expected, await Evaluate(expression));

    [LinuxTheory]
    [InlineData("fs.rmdirSync(f, { recursive: true })", "ENOTDIR")]
    [InlineData("await fs.promises.rmdir(f, { recursive: true })", "ENOTDIR")]
    [InlineData("fs.rmSync(sub, { force: true })", "ERR_FS_EISDIR")]
    [InlineData("fs.readFileSync(f + '/a')", "ENOTDIR")]
    [InlineData("fs.writeFileSync(f + '/a', '')", "ENOTDIR")]
    [InlineData("fs.readdirSync(f + '/a')", "ENOTDIR")]
    [InlineData("fs.statSync(f + '/a')", "ENOTDIR")]
    [InlineData("fs.accessSync(f + '/a')", "ENOTDIR")]
    [InlineData("fs.unlinkSync(f + '/a')", "ENOTDIR")]
    [InlineData("fs.mkdirSync(f + '/a/b')", "ENOTDIR")]
    [InlineData("fs.readFileSync(f + '/')", "ENOTDIR")]
    [InlineData("fs.statSync(f + '/.', { throwIfNoEntry: false })", "ENOTDIR")]
    [InlineData("fs.unlinkSync(f + '/')", "ENOTDIR")]
    [InlineData("fs.writeFileSync(n + '/', '')", "EISDIR")]
    [InlineData("fs.writeFileSync(sub, '', { flag: 'wx' })", "EEXIST")]
    [InlineData("fs.statSync(n + 'n'.repeat(300))", "ENAMETOOLONG")]
    [InlineData("fs.readFileSync('')", "ENOENT")]
    [InlineData("fs.accessSync(f, fs.constants.X_OK)", "EACCES")]
    [InlineData("fs.accessSync(f, 8)", "ERR_OUT_OF_RANGE")]
    [InlineData("fs.accessSync(f, 'r')", "ERR_INVALID_ARG_TYPE")]
    [InlineData("fs.writeFileSync(n, '', 0o600)", "ERR_INVALID_ARG_TYPE")]
    [InlineData("fs.writeFileSync(n, '', { mode: 'rw' })", "ERR_INVALID_ARG_VALUE")]
    [InlineData("fs.writeFileSync(n, '', { mode: -1 })", "ERR_OUT_OF_RANGE")]
    [InlineData("fs.writeFileSync(n, '', { flush: 'yes' })", "ERR_INVALID_ARG_TYPE")]
    [InlineData("fs.readdirSync(d, 'klingon')", "ERR_INVALID_ARG_VALUE")]
    [InlineData("fs.rmSync(sub, { recursive: 'false' })", "ERR_INVALID_ARG_TYPE")]
    [InlineData("fs.rmSync(f, { maxRetries: -1 })", "ERR_OUT_OF_RANGE")]
    public async Task A_failure_has_the_code_of_Node(string expression, string code)
    {
        Assert.Equal($"'{code}'", await Evaluate($"(await failure(async () => {expression})).code"));
        AssertNothingChanged();
    }

    [Theory]
    [InlineData("fs.writeFileSync(n, '', { mode: 0o4755 })", "mode")]
    [InlineData("fs.appendFileSync(n, '', { mode: '2644' })", "mode")]
    [InlineData("fs.mkdirSync(n, 0o1777)", "mode")]
    [InlineData("fs.readFileSync(n, { flag: 'a+' })", "flag")]
    [InlineData("fs.writeFileSync(f, '', { flag: 'r+' })", "flag")]
    [InlineData("await fs.promises.readFile(f, { signal: {} })", "signal")]
    [InlineData("await fs.promises.writeFile(n, '', { signal: {} })", "signal")]
    [InlineData("fs.statSync(f, { bigint: true })", "bigint")]
    [InlineData("fs.readdirSync(d, { recursive: true })", "recursive")]
    public async Task An_option_that_is_not_honoured_is_refused(string expression, string option)
    {
        Assert.Contains($"'{option}'", await Evaluate($"(await failure(async () => {expression})).message"));
        AssertNothingChanged();
    }

    private void AssertNothingChanged()
    {
        Assert.Equal([_temp["f"], _temp["sub"]], Directory.GetFileSystemEntries(_temp.Root).Order());
        Assert.Equal("hello world", File.ReadAllText(_temp["f"]));
    }

    private Task<string> Evaluate(string expression)
    {
        var source = $$"""
            async d => {
              const fs = require('fs'), f = d + '/f', sub = d + '/sub', n = d + '/n';
              const hex = (text, encoding) => (fs.writeFileSync(n, text, encoding), fs.readFileSync(n, 'hex'));
              const failure = work => work().then(() => ({}), error => error);
              return {{expression}};
            }
            """;
        return JsonOf(source, Options with { Permissions = new() { ReadFolders = [_temp.Root], WriteFolders = [_temp.Root] } }, _temp.Root);
    }
}

[Collection(SharedWorkers.Name)]
public sealed class FileOptionTestsInWorker(SharedWorkers workers) : FileOptionTests
{
    protected override JailOptions Options => workers.Options;
}
