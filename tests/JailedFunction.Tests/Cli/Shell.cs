using System.Text;
using Jailed.Cli;

namespace Jailed.Tests.Cli;

internal static class Shell
{
    public static async Task<(int Code, string Output, string Errors)> RunAsync(string input, params string[] words)
    {
        using StringWriter output = new() { NewLine = "\n" }, errors = new() { NewLine = "\n" };
        var code = await JailedCommand.RunAsync(words, new(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, errors));
        return (code, output.ToString(), errors.ToString());
    }
}
