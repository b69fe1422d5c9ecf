type Input = string | JailedPlatform.Binary;
type Callback = (error: Error | null, result: JailedPlatform.Buffer) => void;
interface CommonOptions { maxOutputLength?: number; chunkSize?: number; flush?: number; finishFlush?: number }
interface ZlibOptions extends CommonOptions { level?: number; strategy?: number; memLevel?: number; windowBits?: number }
interface BrotliOptions extends CommonOptions { params?: Record<number, number | boolean> }
type Immediate<Options> = (data: Input, options?: Options) => JailedPlatform.Buffer;
interface CallingBack<Options> {
  (data: Input, callback: Callback): void;
  (data: Input, options: Options, callback: Callback): void;
}
const deflate: CallingBack<ZlibOptions>, deflateSync: Immediate<ZlibOptions>;
const deflateRaw: CallingBack<ZlibOptions>, deflateRawSync: Immediate<ZlibOptions>;
const gzip: CallingBack<ZlibOptions>, gzipSync: Immediate<ZlibOptions>;
const inflate: CallingBack<ZlibOptions>, inflateSync: Immediate<ZlibOptions>;
const inflateRaw: CallingBack<ZlibOptions>, inflateRawSync: Immediate<ZlibOptions>;
const gunzip: CallingBack<ZlibOptions>, gunzipSync: Immediate<ZlibOptions>;
const unzip: CallingBack<ZlibOptions>, unzipSync: Immediate<ZlibOptions>;
const brotliCompress: CallingBack<BrotliOptions>, brotliCompressSync: Immediate<BrotliOptions>;
const brotliDecompress: CallingBack<BrotliOptions>, brotliDecompressSync: Immediate<BrotliOptions>;
interface ZlibStream extends JailedPlatform.Readable {
  readonly bytesWritten: number;
  write(chunk: Input, encoding?: string): boolean;
  end(chunk?: Input, encoding?: string): this;
  close(callback?: () => unknown): void;
}
type Streaming<Options> = (options?: Options) => ZlibStream;
const createDeflate: Streaming<ZlibOptions>, createDeflateRaw: Streaming<ZlibOptions>, createGzip: Streaming<ZlibOptions>;
const createInflate: Streaming<ZlibOptions>, createInflateRaw: Streaming<ZlibOptions>, createGunzip: Streaming<ZlibOptions>;
const createUnzip: Streaming<ZlibOptions>;
const createBrotliCompress: Streaming<BrotliOptions>, createBrotliDecompress: Streaming<BrotliOptions>;
const constants: Readonly<Record<`Z_${string}` | `BROTLI_${string}`, number>>;
function crc32(data: Input, value?: number): number;
