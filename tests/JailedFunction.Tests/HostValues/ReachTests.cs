using System.Linq.Expressions;
using System.Reflection;
using Microsoft.Win32.SafeHandles;

namespace Jailed.Tests.HostValues;

public sealed class ReachTestsInProcess : ReachTests;

public abstract class ReachTests : HostValueTests
{
    // Follows every own and inherited name, and the names of reflection besides. Calls what is callable and awaits what comes back.
    private const string Walk = """
        async () => {
          const probes = ['getType', 'GetType', 'method', 'target', 'targetSite', 'getMethodInfo', 'assembly', 'module', 'declaringType', 'fullName',
            'metadataToken', 'getInvocationList', 'dynamicInvoke', 'getBaseException', 'getAwaiter', 'asyncState', 'memberwiseClone', 'find', 'findLater'];
          const builtIn = new Set([Object.prototype, Array.prototype, Promise.prototype, Date.prototype, Object.getPrototypeOf(() => 0)]);
          const seen = new Set(), names = new Set(), pending = [[host, 0]];
          for (const [value, depth] of pending) {
            if (Object(value) !== value || seen.has(value) || depth > 6) continue;
            seen.add(value);
            if (!builtIn.has(Object.getPrototypeOf(value))) throw new Error('an unknown prototype');
            const visit = async read => { try { pending.push([await read(), depth + 1]) } catch {} };
            if (typeof value === 'function') await visit(value);
            for (const name of [...Reflect.ownKeys(value), ...probes.filter(name => !(name in Object.getPrototypeOf(value)))]) {
              await visit(() => { const found = value[name]; if (found !== undefined) names.add(name); return found });
            }
          }
          return [...names];
        }
        """;

    private static object[] Forbidden =>
    [
        typeof(string), typeof(string).GetMethods()[0], typeof(string).Assembly, typeof(string).Module, typeof(string).Assembly.GetName(), typeof(string).TypeHandle,
        new TypeDelegator(typeof(int)), AppDomain.CurrentDomain, new System.Diagnostics.StackFrame(), (Expression<Func<int>>)(() => 1), new Provider(),
        (nint)1, new SafeFileHandle(0, ownsHandle: false), new ManualResetEvent(false), Thread.CurrentThread, System.Runtime.Loader.AssemblyLoadContext.Default,
    ];

    [Fact]
    public async Task Forbidden_types_are_undefined_however_they_come()
    {
        foreach (var value in Forbidden)
        {
            var call = Run(
                "async (x, o) => [x, o.value, o.list[0], o.map.k, o.get(), await o.task].every(v => v === undefined)",
                value,
                new { value, list = new[] { value }, map = new Dictionary<string, object> { ["k"] = value }, get = Fn(() => value), task = Task.FromResult(value) });
            Assert.Equal((value.GetType(), true), (value.GetType(), await call));
        }
    }

    [Fact]
    public async Task Nothing_reachable_from_awkward_hosts_is_reflection()
    {
        var thrown = Record.Exception(() => int.Parse("x", null));
        object[] hosts =
        [
            () => typeof(int), thrown, new AggregateException(thrown), Task.FromResult<object>(typeof(int)), Task.FromException(thrown), new Lazy<Type>(typeof(int)),
            new Awkward<Type>(typeof(int)), new Awkward<object>(typeof(int).Assembly), new { Boxed = (object)typeof(int), All = Forbidden, Inner = new Awkward<Exception>(thrown) },
            new Dictionary<Type, MethodInfo> { [typeof(int)] = typeof(int).GetMethods()[0] }, (typeof(int), 1), new WeakReference(typeof(int)), new ObsoleteAttribute(),
            new CancellationTokenSource(), new System.ComponentModel.DataAnnotations.RangeAttribute(1, 2),
        ];
        var reached = new HashSet<object>();
        foreach (var host in hosts)
        {
            reached.UnionWith((IReadOnlyList<object>)await Call(Walk, host));
        }

        Assert.Superset(new HashSet<object> { "message", "innerExceptions", "find", "findLater", "inner", "canBeCanceled" }, reached);
        Assert.Empty(reached.Intersect(
            ["getType", "GetType", "method", "targetSite", "getMethodInfo", "assembly", "module", "declaringType", "fullName", "metadataToken", "dynamicInvoke", "typeId", "operandType", "waitHandle"]));
    }

    private sealed class Provider : IServiceProvider
    {
        public object GetService(Type serviceType) => null;
    }

    private sealed record Awkward<T>(T Value)
    {
        public T Find() => Value;

        public Task<T> FindLater() => Task.FromResult(Value);
    }
}
