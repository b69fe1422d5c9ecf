interface StreamController<Chunk> {
  readonly desiredSize: number | null;
  enqueue(chunk: Chunk): void;
  close(): void;
  error(reason?: unknown): void;
}
interface StreamSource<Chunk> {
  type?: "bytes";
  start?(controller: StreamController<Chunk>): unknown;
  pull?(controller: StreamController<Chunk>): unknown;
  cancel?(reason: any): unknown;
}
interface StreamStrategy<Chunk> { highWaterMark?: number; size?(chunk: Chunk): number }
interface StreamReader<Chunk> {
  readonly closed: Promise<void>;
  read(): Promise<{ done: false; value: Chunk } | { done: true; value: undefined }>;
  cancel(reason?: unknown): Promise<void>;
  releaseLock(): void;
}
interface ReadableStream<Chunk = any> extends AsyncIterable<Chunk> {
  readonly locked: boolean;
  cancel(reason?: unknown): Promise<void>;
  getReader(): StreamReader<Chunk>;
  values(options?: { preventCancel?: boolean }): AsyncIterableIterator<Chunk>;
  tee(): [ReadableStream<Chunk>, ReadableStream<Chunk>];
}
interface ReadableStreamConstructor {
  new <Chunk = any>(source?: StreamSource<Chunk>, strategy?: StreamStrategy<Chunk>): ReadableStream<Chunk>;
  from<Chunk>(chunks: Iterable<Chunk | PromiseLike<Chunk>> | AsyncIterable<Chunk>): ReadableStream<Chunk>;
}
