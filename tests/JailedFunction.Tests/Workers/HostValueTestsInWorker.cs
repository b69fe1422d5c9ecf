using Jailed.Tests.HostValues;

namespace Jailed.Tests.Workers;

[Collection(SharedWorkers.Name)]
public sealed class ScalarTestsInWorker(SharedWorkers workers) : ScalarTests
{
    protected override JailOptions Options => workers.Options;
}

[Collection(SharedWorkers.Name)]
public sealed class ViewTestsInWorker(SharedWorkers workers) : ViewTests
{
    protected override JailOptions Options => workers.Options;
}

[Collection(SharedWorkers.Name)]
public sealed class ReadOnlyTestsInWorker(SharedWorkers workers) : ReadOnlyTests
{
    protected override JailOptions Options => workers.Options;
}

[Collection(SharedWorkers.Name)]
public sealed class ResultTestsInWorker(SharedWorkers workers) : ResultTests
{
    protected override JailOptions Options => workers.Options;
}

[Collection(SharedWorkers.Name)]
public sealed class TypedResultTestsInWorker(SharedWorkers workers) : TypedResultTests
{
    protected override JailOptions Options => workers.Options;
}

[Collection(SharedWorkers.Name)]
public sealed class GlobalsTestsInWorker(SharedWorkers workers) : GlobalsTests
{
    protected override JailOptions Options => workers.Options;
}

[Collection(SharedWorkers.Name)]
public sealed class HostCallTestsInWorker(SharedWorkers workers) : HostCallTests
{
    protected override JailOptions Options => workers.Options;
}

[Collection(SharedWorkers.Name)]
public sealed class HostTimingTestsInWorker(SharedWorkers workers) : HostTimingTests
{
    protected override JailOptions Options => workers.Options;
}

[Collection(SharedWorkers.Name)]
public sealed class ReachTestsInWorker(SharedWorkers workers) : ReachTests
{
    protected override JailOptions Options => workers.Options;
}

[Collection(SharedWorkers.Name)]
public sealed class StreamTestsInWorker(SharedWorkers workers) : StreamTests
{
    protected override JailOptions Options => workers.Options;
}

[Collection(SharedWorkers.Name)]
public sealed class CallbackTestsInWorker(SharedWorkers workers) : CallbackTests
{
    protected override JailOptions Options => workers.Options;
}
