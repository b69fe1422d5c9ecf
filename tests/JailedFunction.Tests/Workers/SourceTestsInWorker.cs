using Jailed.Tests.Sources;

namespace Jailed.Tests.Workers;

[Collection(SharedWorkers.Name)]
public sealed class ModuleSourceTestsInWorker(SharedWorkers workers) : ModuleSourceTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class SourceFormTestsInWorker(SharedWorkers workers) : SourceFormTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class ErrorWordingTestsInWorker(SharedWorkers workers) : ErrorWordingTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}
