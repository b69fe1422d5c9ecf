using Jailed.Tests.Support;

namespace Jailed.Tests.Compiler;

public sealed class RandomProgramTests
{
    [Theory]
    [InlineData(0u)]
    [InlineData(50u)]
    [InlineData(100u)]
    public async Task Compiled_code_does_what_the_interpreter_does(uint firstSeed)
    {
        for (var seed = firstSeed; seed < firstSeed + 50; seed++)
        {
            // Every fourth program is stopped on its way, and every other one counts its steps.
            var options = Js.Patient with { MaxSteps = seed % 4 == 0 ? 300 + seed : null };
            var (source, countsSteps) = (new RandomProgram(seed).Write(), seed % 2 == 0);
            var interpreted = await Observe(source, options with { CompileHotCode = false }, CompileTiming.WhenHot, countsSteps);
            foreach (var timing in new[] { CompileTiming.All, CompileTiming.Loops })
            {
                var compiled = await Observe(source, options, timing, countsSteps);
                var difference = interpreted.Split('\n').Zip(compiled.Split('\n')).FirstOrDefault(lines => lines.First != lines.Second);
                Assert.True(interpreted == compiled, $"Seed {seed}, compiling {timing}: {difference} in\n{source}");
            }
        }
    }

    private static async Task<string> Observe(string source, JailOptions options, CompileTiming timing, bool countsSteps)
    {
        CompilePolicy.Timing = timing;
        var function = JailedFunction.Compile(source, options: options);
        if (!countsSteps) return await function.InvokeAsync<string>();
        var result = await function.RunAsync();
        return $"{result.Value}\n{result.Error?.Message}\n{result.Profile.Steps} steps";
    }
}
