using System.Runtime.InteropServices;
using System.Text;
using Jailed.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows()) Console.OutputEncoding = utf8;
await using var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 14) { NewLine = "\n" };
await using var errors = new StreamWriter(Console.OpenStandardError(), utf8) { NewLine = "\n", AutoFlush = true };

// Cancelling kills the programs that the command started. The signal then ends this process as usual.
using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => interruption.Cancel());
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => interruption.Cancel());
return await JailedCommand.RunAsync(args, new Terminal(Console.OpenStandardInput, output, errors), interruption.Token);
