namespace Jailed.Hosting.Tests;

public class NetworkDeclarationTests
{
    [TypeScriptFact]
    public Task Fetch_and_node_http_are_declared() => TypeScript.AssertAcceptsAsync(
        JailDeclarations.Generate(options: new() { Permissions = new() { Hosts = ["a.test"] } }),
        """
        async () => {
          const body = new FormData(), options = { method: 'POST', body, redirect: 'manual', headers: { a: 1 } };
          body.append('file', new File([new Blob(['a'])], 'a.txt'));
          const response = await fetch(new Request(new URL('https://a.test'), options), { signal: AbortSignal.timeout(1) });
          for await (const chunk of response.clone().body ?? []) chunk.byteLength;
          for (const [name, value] of new Headers(response.headers)) name.trim() + value.trim();
          new Response(new ReadableStream({ start: controller => controller.close() }), { status: 201 }).body?.getReader().releaseLock();
          // @ts-expect-error
          await fetch('https://a.test', { body: { a: 1 } });
          // @ts-expect-error
          response.status = 1;
          return (await Response.json(1).json()).any;
        }
        """,
        """
        () => {
          const https = require('https'), { STATUS_CODES } = require('node:http');
          const request = https.request({ host: 'a.test', agent: new https.Agent({ keepAlive: true }) }, response => {
            response.setEncoding('utf8').on('data', text => text + STATUS_CODES[response.statusCode]);
            return response.headers['set-cookie']?.join() ?? response.headers.location?.trim();
          });
          request.setHeader('a', 1).end('body');
          // @ts-expect-error
          https.createServer();
        }
        """);
}
