// Writes the private copies of Jint and Acornima, which NuGet has put beside this program, into the folder that is its argument.
using Jailed.EngineBuilder;

if (args is not [var folder])
{
    Console.Error.WriteLine("Usage: EngineBuilder OUTPUT_FOLDER");
    return 2;
}

using var engine = new PrivateCopy(AppContext.BaseDirectory, "Jint");
using var parser = new PrivateCopy(AppContext.BaseDirectory, "Acornima");
var weaver = new HookWeaver(engine.Module);
foreach (var field in HookTable.Fields) weaver.AddField(field);
var problems = weaver.Insert(HookTable.Hooks);

// MSBuild shows a line of this form as an error.
foreach (var problem in problems) Console.Error.WriteLine($"HookTable.cs: error JFB001: {problem}");
if (problems.Count > 0) return 1;

engine.OpenMembers();
parser.Save(folder);
engine.Save(folder);
return 0;
