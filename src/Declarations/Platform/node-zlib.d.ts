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
const constants: Readonly<Record<`Z_${string}` | `BROTLI_${string}`, number>>;
function crc32(data: Input, value?: number): number;
