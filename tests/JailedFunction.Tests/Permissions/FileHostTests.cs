using System.Diagnostics;
using System.Runtime.Versioning;
using Jailed.Capabilities;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Permissions;

/// <summary>Files that the host or another process has a hand in.</summary>
public sealed class FileHostTests : IDisposable
{
    private readonly TempFolder _temp = new();

    private JailPermissions Permissions => new() { ReadFolders = [_temp.Root], WriteFolders = [_temp.Root] };

    public void Dispose() => _temp.Dispose();

    [UnixFact]
    public async Task Appending_beside_another_process_loses_nothing()
    {
        const string Appender = "n=0; echo started; while [ ! -e stop ]; do echo other >> log; n=$((n + 1)); done; echo $n";
        var start = new ProcessStartInfo("sh", ["-c", Appender]) { WorkingDirectory = _temp.Root, RedirectStandardOutput = true };
        using var other = Process.Start(start);
        try
        {
            await other.StandardOutput.ReadLineAsync();
            await Run("for (let i = 0; i < 3000; i++) fs.appendFileSync(d + '/log', 'script\\n')");
        }
        finally
        {
            _temp.Write("stop", "");
            await other.WaitForExitAsync();
        }

        var expected = new Dictionary<string, int> { ["script"] = 3000, ["other"] = int.Parse(other.StandardOutput.ReadToEnd(), null) };
        Assert.Equal(expected, File.ReadLines(_temp["log"]).CountBy(line => line).ToDictionary());
    }

    [UnixFact]
    public async Task An_advisory_lock_is_no_obstacle()
    {
        // On Unix, this is an exclusive flock.
        using var locked = new FileStream(_temp.Write("f", "a"), FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        const string Body = """
            const f = d + '/f', seen = [fs.readFileSync(f, 'utf8')];
            fs.writeFileSync(f, 'b');
            fs.appendFileSync(f, 'c');
            return [...seen, fs.readFileSync(f, 'utf8')];
            """;
        Assert.Equal("['a','bc']", await Run(Body));
    }

    [UnixTheory]
    [InlineData("link", "readFileSync(link)", "ELOOP")]
    [InlineData("link", "writeFileSync(link + '/a', '')", "ELOOP")]
    [InlineData("missing", "writeFileSync(link, '', { flag: 'wx' })", "EEXIST")]
    [InlineData("missing", "mkdirSync(link)", "EEXIST")]
    [InlineData(".", "rmdirSync(link, { recursive: true })", "ENOTDIR")]
    public async Task A_link_fails_as_in_Node(string target, string call, string code)
    {
        File.CreateSymbolicLink(_temp["link"], target);
        Assert.Equal($"'{code}'", await Run($"const link = d + '/link'; try {{ fs.{call} }} catch (e) {{ return e.code }}"));
        Assert.Equal([_temp["link"]], Directory.GetFileSystemEntries(_temp.Root));
    }

    [UnixFact]
    public async Task A_circle_of_links_that_leaves_the_folder_stops_the_call()
    {
        using var outside = new TempFolder();
        File.CreateSymbolicLink(_temp["link"], outside["link"]);
        File.CreateSymbolicLink(outside["link"], _temp["link"]);
        await Assert.ThrowsAsync<JailPermissionException>(() => Run("try { fs.readFileSync(d + '/link') } catch {}"));
    }

    [UnixFact]
    public async Task The_first_folder_made_is_named_as_the_script_named_it()
    {
        File.CreateSymbolicLink(_temp["link"], _temp.Folder("real"));
        var relative = Path.GetRelativePath(".", _temp["link"]);
        Assert.Equal($"'{relative}/a'", await Run($"return fs.mkdirSync('{relative}/a/b', {{ recursive: true }})"));
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public async Task A_set_user_ID_file_is_not_written()
    {
        File.SetUnixFileMode(_temp.Write("f", "a"), UnixFileMode.SetUser | UnixFileMode.UserRead | UnixFileMode.UserWrite);
        Assert.Equal("'EPERM'", await Run("try { fs.writeFileSync(d + '/f', 'b') } catch (e) { return e.code }"));
        Assert.Equal("a", File.ReadAllText(_temp["f"]));
    }

    [Fact]
    public async Task Access_denies_writing_where_only_reading_is_granted()
    {
        const string Source = "d => { require('fs').accessSync(d, 4); try { require('fs').accessSync(d, 2) } catch (e) { return e.code } }";
        Assert.Equal("'EACCES'", await JsonOf(Source, Patient with { Permissions = new() { ReadFolders = [_temp.Root] } }, _temp.Root));
    }

    [Theory]
    [InlineData("2541")]
    [InlineData("512")]
    [InlineData("-1")]
    public async Task The_host_checks_a_mode_for_itself(string mode)
    {
        var host = new HostCapabilities(Permissions, 1 << 20);
        Assert.Equal(Outcome.Denied, (await host.InvokeAsync(new(Operation.WriteFile, [_temp["n"], "w", mode, ""], []), default)).Outcome);
        Assert.Equal(Outcome.Denied, (await host.InvokeAsync(new(Operation.MakeFolder, [_temp["n"], "", mode], []), default)).Outcome);
        Assert.Empty(Directory.GetFileSystemEntries(_temp.Root));
    }

    [LinuxTheory]
    [InlineData(24, "EMFILE")]
    [InlineData(28, "ENOSPC")]
    [InlineData(30, "EROFS")]
    [InlineData(122, "EDQUOT")]
    [InlineData(9999, "EIO")]
    public void An_error_of_the_system_keeps_its_code_and_drops_its_path(int number, string code)
    {
        var error = SystemError.From(new IOException("'/private/path'", number));
        Assert.Equal(code, error.Code);
        Assert.DoesNotContain("private", error.Message);
    }

    [Theory]
    [InlineData("EBUSY", 2, 3)]
    [InlineData("EBUSY", 0, 1)]
    [InlineData("EROFS", 2, 1)]
    public async Task A_removal_is_tried_again_if_its_failure_may_pass(string code, int retries, int attempts)
    {
        var calls = new FailingRemovals(code);
        var removal = new FileRemoval(calls, default).RemoveAsync(_temp.Write("f", ""), Removal.Anything, retries, delay: 1);
        Assert.Equal(code, (await Assert.ThrowsAsync<SystemError>(() => removal)).Code);
        Assert.Equal(attempts, calls.Attempts);
    }

    private Task<string> Run(string body) =>
        JsonOf($"d => {{ const fs = require('fs'); {body} }}", Patient with { Permissions = Permissions }, _temp.Root);

    private sealed class FailingRemovals(string code) : IFileCalls
    {
        public int Attempts { get; private set; }

        public void RemoveFileOrLink(FileSystemInfo entry)
        {
            Attempts++;
            throw new SystemError(code);
        }

        public Stream OpenToRead(string path) => throw new NotSupportedException();

        public void Write(string path, byte[] data, WriteSettings settings) => throw new NotSupportedException();

        public void CheckAccess(string path, AccessRights rights) => throw new NotSupportedException();

        public void MakeFolder(string path, int mode) => throw new NotSupportedException();

        public void RemoveEmptyFolder(string path) => throw new NotSupportedException();
    }
}
