using Jailed.Tests.HostValues;

namespace Jailed.Tests.Workers;

[Collection(SharedWorkers.Name)]
public sealed class ScalarTestsInWorker(SharedWorkers workers) : ScalarTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class ViewTestsInWorker(SharedWorkers workers) : ViewTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class ReadOnlyTestsInWorker(SharedWorkers workers) : ReadOnlyTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class ResultTestsInWorker(SharedWorkers workers) : ResultTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class TypedResultTestsInWorker(SharedWorkers workers) : TypedResultTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class GlobalsTestsInWorker(SharedWorkers workers) : GlobalsTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class HostCallTestsInWorker(SharedWorkers workers) : HostCallTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class HostTimingTestsInWorker(SharedWorkers workers) : HostTimingTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class ReachTestsInWorker(SharedWorkers workers) : ReachTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class StreamTestsInWorker(SharedWorkers workers) : StreamTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class CallbackTestsInWorker(SharedWorkers workers) : CallbackTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class LazinessTestsInWorker(SharedWorkers workers) : LazinessTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class WriteThroughTestsInWorker(SharedWorkers workers) : WriteThroughTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}
