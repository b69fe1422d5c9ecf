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
  pipeTo(destination: WritableStream<Chunk>, options?: PipeOptions): Promise<void>;
  pipeThrough<Output>(transform: TransformStream<Chunk, Output>, options?: PipeOptions): ReadableStream<Output>;
}
interface ReadableStreamConstructor {
  new <Chunk = any>(source?: StreamSource<Chunk>, strategy?: StreamStrategy<Chunk>): ReadableStream<Chunk>;
  from<Chunk>(chunks: Iterable<Chunk | PromiseLike<Chunk>> | AsyncIterable<Chunk>): ReadableStream<Chunk>;
}
interface PipeOptions { preventAbort?: boolean; preventCancel?: boolean; preventClose?: boolean; signal?: AbortSignal }
interface SinkController { readonly signal: AbortSignal; error(reason?: unknown): void }
interface StreamSink<Chunk> {
  start?(controller: SinkController): unknown;
  write?(chunk: Chunk, controller: SinkController): unknown;
  close?(): unknown;
  abort?(reason: any): unknown;
}
interface StreamWriter<Chunk> {
  readonly closed: Promise<void>;
  readonly ready: Promise<void>;
  readonly desiredSize: number | null;
  write(chunk: Chunk): Promise<void>;
  close(): Promise<void>;
  abort(reason?: unknown): Promise<void>;
  releaseLock(): void;
}
interface WritableStream<Chunk = any> {
  readonly locked: boolean;
  abort(reason?: unknown): Promise<void>;
  close(): Promise<void>;
  getWriter(): StreamWriter<Chunk>;
}
interface WritableStreamConstructor { new <Chunk = any>(sink?: StreamSink<Chunk>, strategy?: StreamStrategy<Chunk>): WritableStream<Chunk> }
interface TransformController<Chunk> extends Omit<StreamController<Chunk>, "close"> { terminate(): void }
interface Transformer<Input, Output> {
  start?(controller: TransformController<Output>): unknown;
  transform?(chunk: Input, controller: TransformController<Output>): unknown;
  flush?(controller: TransformController<Output>): unknown;
  cancel?(reason: any): unknown;
}
interface TransformStream<Input = any, Output = any> { readonly readable: ReadableStream<Output>; readonly writable: WritableStream<Input> }
interface TransformStreamConstructor {
  new <Input = any, Output = any>(
    transformer?: Transformer<Input, Output>,
    writableStrategy?: StreamStrategy<Input>,
    readableStrategy?: StreamStrategy<Output>): TransformStream<Input, Output>;
}
interface TextDecoderStream extends TransformStream<Binary, string> {
  readonly encoding: string;
  readonly fatal: boolean;
  readonly ignoreBOM: boolean;
}
interface TextDecoderStreamConstructor { new (encoding?: string, options?: { fatal?: boolean; ignoreBOM?: boolean }): TextDecoderStream }
interface TextEncoderStream extends TransformStream<string, Uint8Array> { readonly encoding: string }
interface TextEncoderStreamConstructor { new (): TextEncoderStream }
type CompressionStream = TransformStream<Binary, Uint8Array>;
interface CompressionStreamConstructor { new (format: "gzip" | "deflate" | "deflate-raw" | "brotli"): CompressionStream }
type DecompressionStream = CompressionStream;
type DecompressionStreamConstructor = CompressionStreamConstructor;
