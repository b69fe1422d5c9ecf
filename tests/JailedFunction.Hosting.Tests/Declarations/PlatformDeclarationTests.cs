using System.Text.RegularExpressions;

namespace Jailed.Hosting.Tests;

public sealed class PlatformDeclarationTests
{
    private static readonly JailOptions Online = new() { Permissions = new() { Hosts = ["a.test"] }, SyncTimeout = TimeSpan.FromSeconds(30) };

    [TypeScriptFact]
    public Task A_webhook_checks() => TypeScript.AssertAcceptsTypedAsync(JailDeclarations.Generate(options: Online), """
        import { createHmac } from 'node:crypto';
        import path from 'path';
        import { EventEmitter, once } from 'events';
        import { setTimeout as sleep } from 'timers/promises';

        export default async (body: string): Promise<string> => {
          const url: URL = new URL(path.join('/a', 'b'), 'https://a.test');
          url.searchParams.set('id', crypto.randomUUID());
          const signature: string = createHmac('sha256', Buffer.from('a2V5', 'base64')).update(body).digest('hex');
          const packed: Buffer = require('zlib').gzipSync(body);
          const reply = await fetch(url, { method: 'POST', body: packed, headers: { signature }, signal: AbortSignal.timeout(50) });
          await Promise.race([once(new EventEmitter(), 'done'), sleep(performance.now())]);
          console.table([packed.readUInt16BE(0), new Uint8Array(await crypto.subtle.digest('SHA-256', packed))]);
          clearInterval(setInterval(() => {}, 1));
          // @ts-expect-error: no such encoding
          packed.toString('utf7');
          // @ts-expect-error: no such member
          require('path').nope;
          return reply.headers.get('etag') ?? await reply.text();
        };
        """);

    [TypeScriptFact]
    public Task A_pipe_of_streams_checks() => TypeScript.AssertAcceptsTypedAsync(JailDeclarations.Generate(), """
        export default async (file: Blob): Promise<number> => {
          let total = 0;
          const lengths = new TransformStream<string, number>({ transform: (text, output) => output.enqueue(text.length) });
          const text = file.stream().pipeThrough(new DecompressionStream('gzip')).pipeThrough(new TextDecoderStream());
          await text.pipeThrough(lengths).pipeTo(new WritableStream({ write(length: number) { total += length } }));
          // @ts-expect-error: no such format
          new CompressionStream('zip');
          return total + new CustomEvent('done', { detail: 1 }).detail;
        };
        """);

    [TypeScriptFact]
    public Task Code_with_the_small_modules_checks() => TypeScript.AssertAcceptsTypedAsync(JailDeclarations.Generate(), """
        import assert, { AssertionError } from 'node:assert';
        import strict from 'assert/strict';
        import { join } from 'node:path/posix';
        import { stringify } from 'querystring';
        import { parse, pathToFileURL } from 'node:url';
        import { format, inspect, promisify } from 'util';
        import { isDate } from 'util/types';

        export default async (name: string | null, when: unknown): Promise<string> => {
          assert(name);
          strict.ok(isDate(when));
          assert.throws(() => assert.fail(), AssertionError);
          const length: number = await promisify((text: string, done: (error: unknown, n: number) => void) => done(null, 1))(name);
          // @ts-expect-error: the query was not parsed
          parse(name).query?.a;
          const query = stringify({ ...parse(name, true).query, length });
          return format('%s', pathToFileURL(join(name, query)).href, inspect(when.getTime(), { depth: null }));
        };
        """);

    [TypeScriptFact]
    public Task What_the_host_left_out_or_replaced_is_not_declared() => TypeScript.AssertAcceptsTypedAsync(
        JailDeclarations.Generate(["URL"], new { URL = typeof(string) }, options: new()
        {
            BuiltIns = JailBuiltIns.Default.Without("Buffer", "node:zlib"),
            Modules = new Dictionary<string, string> { ["path"] = "" },
        }),
        """
        // @ts-expect-error: left out
        import { gzipSync } from 'node:zlib';
        // @ts-expect-error: left out
        Buffer.from(URL.trim());
        require('path').ofTheHost();
        """);

    [Fact]
    public async Task Each_export_of_a_module_is_declared()
    {
        var declarations = JailDeclarations.Generate(options: Online);
        var words = Regex.Matches(declarations, @"\w+").Select(word => word.Value).ToHashSet();
        foreach (var module in JailBuiltIns.Default.Names.Where(name => name.StartsWith("node:", StringComparison.Ordinal)))
        {
            var exports = await JailedFunction.Compile($"() => Object.keys(require('{module}'))", options: Online).InvokeAsync<string[]>();
            Assert.Contains($"declare module \"{module}\"", declarations);
            Assert.NotEmpty(exports);
            Assert.Empty(exports.Except(words));
        }
    }
}
