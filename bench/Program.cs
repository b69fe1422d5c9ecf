// With no argument it runs both parts. "comparison" or "measures" runs one.
using System.Globalization;
using Jailed.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is not ([] or ["comparison" or "measures"])) throw new ArgumentException("Give no argument, 'comparison' or 'measures'.");
if (args is not ["measures"]) Console.WriteLine(ComparisonTable.Run());
if (args is not ["comparison"]) await Measures.RunAsync();
