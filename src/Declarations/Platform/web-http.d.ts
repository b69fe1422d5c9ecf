type HttpHeaderValue = string | number | readonly string[];
interface HttpAgent extends EventEmitter { readonly protocol: string; readonly defaultPort: number; destroy(): void }
interface HttpAgentConstructor { new (options?: { timeout?: number; [option: string]: unknown }): HttpAgent }
interface HttpOptions {
  protocol?: string | null;
  host?: string | null;
  hostname?: string | null;
  port?: number | string | null;
  defaultPort?: number | string;
  path?: string | null;
  method?: string;
  headers?: Record<string, HttpHeaderValue> | readonly string[];
  auth?: string | null;
  agent?: HttpAgent | false;
  timeout?: number;
  signal?: AbortSignal;
}
interface IncomingMessage extends Readable {
  readonly statusCode: number;
  readonly statusMessage: string;
  readonly httpVersion: string;
  readonly headers: Record<string, string | undefined> & { "set-cookie"?: string[] };
  readonly headersDistinct: Record<string, string[] | undefined>;
  readonly rawHeaders: string[];
  readonly complete: boolean;
  setTimeout(milliseconds: number, callback?: () => unknown): this;
}
interface ClientRequest extends EventEmitter {
  readonly method: string;
  readonly protocol: string;
  readonly host: string;
  readonly path: string;
  readonly headersSent: boolean;
  readonly writableEnded: boolean;
  readonly destroyed: boolean;
  setHeader(name: string, value: HttpHeaderValue): this;
  appendHeader(name: string, value: HttpHeaderValue): this;
  getHeader(name: string): HttpHeaderValue | undefined;
  getHeaders(): Record<string, HttpHeaderValue>;
  getHeaderNames(): string[];
  hasHeader(name: string): boolean;
  removeHeader(name: string): void;
  flushHeaders(): void;
  write(chunk: string | Uint8Array, encodingOrCallback?: string | Listener, callback?: Listener): boolean;
  end(chunkOrCallback?: string | Uint8Array | Listener, encodingOrCallback?: string | Listener, callback?: Listener): this;
  setTimeout(milliseconds: number, callback?: () => unknown): this;
  destroy(error?: Error): this;
  abort(): void;
}
interface HttpRequester {
  (target: string | URL | HttpOptions, callback?: (response: IncomingMessage) => unknown): ClientRequest;
  (url: string | URL, options: HttpOptions, callback?: (response: IncomingMessage) => unknown): ClientRequest;
}
