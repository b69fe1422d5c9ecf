using Jailed.Tests.HostValues;
using Jailed.Tests.HostValues.Serialized;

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

[Collection(SharedWorkers.Name)]
public sealed class NewtonsoftTestsInWorker(SharedWorkers workers) : NewtonsoftTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class TableTestsInWorker(SharedWorkers workers) : TableTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class NamedCollectionTestsInWorker(SharedWorkers workers) : NamedCollectionTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class StandInTestsInWorker(SharedWorkers workers) : StandInTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class TextFormTestsInWorker(SharedWorkers workers) : TextFormTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class WrapperTestsInWorker(SharedWorkers workers) : WrapperTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class SpellingTestsInWorker(SharedWorkers workers) : SpellingTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class SerializerViewTestsInWorker(SharedWorkers workers) : SerializerViewTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class SerializerInputTestsInWorker(SharedWorkers workers) : SerializerInputTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}

[Collection(SharedWorkers.Name)]
public sealed class ConverterLimitTestsInWorker(SharedWorkers workers) : ConverterLimitTests
{
    protected override JailWorkerPool Workers => workers.Pool;
}
