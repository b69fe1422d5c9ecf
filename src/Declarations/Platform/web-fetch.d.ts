interface Pairs<Value> extends Iterable<[string, Value]> {
  entries(): IterableIterator<[string, Value]>;
  keys(): IterableIterator<string>;
  values(): IterableIterator<Value>;
  forEach(callback: (value: Value, name: string, owner: this) => unknown, receiver?: unknown): void;
  get(name: string): Value | null;
  has(name: string): boolean;
  delete(name: string): void;
}
type HeadersInit = Iterable<readonly (string | number)[]> | object;
interface Headers extends Pairs<string> {
  append(name: string, value: string): void;
  set(name: string, value: string): void;
  getSetCookie(): string[];
}
interface HeadersConstructor { new (init?: HeadersInit): Headers }
interface Blob {
  readonly size: number;
  readonly type: string;
  slice(start?: number, end?: number, type?: string): Blob;
  text(): Promise<string>;
  bytes(): Promise<Uint8Array>;
  arrayBuffer(): Promise<ArrayBuffer>;
  stream(): ReadableStream<Uint8Array>;
}
type BlobParts = Iterable<string | Binary | Blob>;
interface BlobOptions { type?: string; endings?: "transparent" | "native" }
interface BlobConstructor { new (parts?: BlobParts, options?: BlobOptions): Blob }
interface File extends Blob { readonly name: string; readonly lastModified: number }
interface FileConstructor { new (parts: BlobParts, name: string, options?: BlobOptions & { lastModified?: number }): File }
interface FormData extends Pairs<string | File> {
  append(name: string, value: string | Blob, fileName?: string): void;
  set(name: string, value: string | Blob, fileName?: string): void;
  getAll(name: string): (string | File)[];
}
interface FormDataConstructor { new (): FormData }
type BodyInit = string | Binary | Blob | FormData | URLSearchParams | AsyncIterable<string | Binary>;
interface Body {
  readonly headers: Headers;
  readonly body: ReadableStream<Uint8Array> | null;
  readonly bodyUsed: boolean;
  text(): Promise<string>;
  json(): Promise<any>;
  bytes(): Promise<Uint8Array>;
  arrayBuffer(): Promise<ArrayBuffer>;
  blob(): Promise<Blob>;
  formData(): Promise<FormData>;
  clone(): this;
}
interface RequestSettings {
  method: string;
  signal: AbortSignal;
  cache: string;
  credentials: string;
  duplex: string;
  integrity: string;
  keepalive: boolean;
  mode: string;
  redirect: string;
  referrer: string;
  referrerPolicy: string;
}
interface RequestInit extends Partial<Omit<RequestSettings, "signal">> {
  headers?: HeadersInit;
  body?: BodyInit | null;
  signal?: AbortSignal | null;
}
interface Request extends Body, Readonly<RequestSettings> { readonly url: string; readonly destination: string }
interface RequestConstructor { new (input: string | URL | Request, init?: RequestInit): Request }
interface ResponseInit { status?: number; statusText?: string; headers?: HeadersInit }
interface Response extends Body {
  readonly status: number;
  readonly statusText: string;
  readonly ok: boolean;
  readonly url: string;
  readonly redirected: boolean;
  readonly type: "basic" | "default" | "error";
}
interface ResponseConstructor {
  new (body?: BodyInit | null, init?: ResponseInit): Response;
  json(data: unknown, init?: ResponseInit): Response;
  redirect(url: string | URL, status?: number): Response;
  error(): Response;
}
type Fetch = (input: string | URL | Request, init?: RequestInit) => Promise<Response>;
