using System.Globalization;
using Jailed.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is not ([] or ["comparison" or "measures" or "packages"] or ["scripts", _]))
{
    throw new ArgumentException("Give no argument, 'comparison', 'measures', 'packages', or 'scripts' and a folder.");
}

if (args is [] or ["comparison"]) Console.WriteLine(ComparisonTable.Run());
if (args is [] or ["measures"]) await Measures.RunAsync();
if (args is [] or ["packages"]) await PackageRaces.RunAsync();
if (args is ["scripts", var folder]) ScriptRaces.Run(folder);
