using Jailed.Tests.HostValues;
using Jailed.Tests.Workers;

namespace Jailed.Tests.Platform;

/// <summary>What util, assert, path and url do that Node cannot be asked about.</summary>
public class NodeModuleTests : HostValueTests
{
    private static readonly object Order = new
    {
        Id = 1,
        Tags = new[] { "a", "b" },
        Lines = Enumerable.Range(1, 2).Select(n => new Dictionary<string, int> { ["n"] = n }),
        At = DateTimeOffset.UnixEpoch,
    };

    [Fact]
    public Task Host_values_are_compared_as_plain_data() => Gives("[true,true,true,false,false]", Run(
        """
        order => {
          const { isDeepStrictEqual: same } = require('util');
          const plain = { id: 1, tags: ['a', 'b'], lines: [{ n: 1 }, { n: 2 }], at: new Date(0) };
          require('assert').deepEqual(order, { ...plain, id: '1' });
          return [same(order, plain), same(plain, order), same(order, structuredClone(order)), same(order.tags, ['a']), same(order, {})];
        }
        """,
        Order));

    [Fact]
    public async Task Host_values_are_shown_as_plain_data() => Assert.Equal(
        "{\n  id: 1,\n  tags: [ 'a', 'b' ],\n  lines: [ { n: 1 }, { n: 2 } ],\n  at: 1970-01-01T00:00:00.000Z\n}",
        await Run("order => require('util').inspect(order)", Order));

    [Fact]
    public async Task Host_values_may_have_cycles()
    {
        Dictionary<string, object> one = [], other = [];
        (one["self"], other["self"]) = (one, other);
        Assert.Equal(
            "<ref *1> { self: [Circular *1] } true",
            await Run("(a, b) => require('util').format(a, require('util').isDeepStrictEqual(a, b))", one, other));
    }

    [Fact]
    public Task The_working_directory_is_the_root() => Gives("['/','/a','../a','file:///a']", Run(
        "() => { const path = require('path'); return [path.resolve(), path.resolve('../a'), path.relative('b', 'a'), require('url').pathToFileURL('a')] }"));

    [Fact]
    public Task What_a_web_object_holds_is_compared() => Gives("[true,false,false]", Run(
        """
        () => [[new Headers({ a: 1 }), new Headers({ A: 1 })], [new Headers({ a: 1 }), new Headers()], [new URLSearchParams('a'), new URLSearchParams('b')]]
          .map(pair => require('util').isDeepStrictEqual(...pair))
        """));

    [Theory]
    [InlineData("assert(0)", "The value is falsy: 0")]
    [InlineData("assert.strictEqual(1, '1')", "The values are not strictly equal:\n\n1 !== '1'\n")]
    [InlineData("assert.deepEqual({ a: 1, b: 2 }, { b: 2, a: 3 })", "+ actual - expected\n\n  {\n+   a: 1,\n-   a: 3,\n    b: 2\n  }\n")]
    [InlineData("assert.throws(() => { throw new Error('x') }, TypeError)", "What was thrown is no TypeError: Error: x")]
    [InlineData("assert.throws(() => {}, TypeError)", "There was no TypeError.")]
    [InlineData("let a = []; for (let i = 0; i < 60; i++) a = [a, a]; assert.deepEqual(a, 1)", "The values are not deep-equal")]
    public async Task A_failed_assertion_says_why(string statements, string expected) =>
        Assert.Equal("AssertionError", (await Throws(Run($"() => {{ const assert = require('assert'); {statements} }}"), expected)).Name);

    [Theory]
    [InlineData("require('util').parseArgs()")]
    [InlineData("require('util').inspect(1, { numericSeparator: true })")]
    [InlineData("require('path').matchesGlob('a', '*')")]
    [InlineData("require('url').pathToFileURL('a', { windows: true })")]
    [InlineData("require('assert').partialDeepStrictEqual(1, 1)")]
    public Task What_is_not_supported_says_so(string expression) => Throws(Run($"() => {expression}"), "is not supported");

    [Collection(SharedWorkers.Name)]
    public sealed class InWorkers(SharedWorkers workers) : NodeModuleTests
    {
        protected override JailWorkerPool Workers => workers.Pool;
    }
}
