type Encoding =
  "utf8" | "utf-8" | "utf16le" | "utf-16le" | "ucs2" | "ucs-2" | "latin1" | "binary" | "ascii" | "base64" | "base64url" | "hex";
type ByteOrder = "LE" | "BE";
type IntegerKind = "Int" | "UInt" | "Uint";
type FixedNumber = `${IntegerKind}8` | `${IntegerKind}${16 | 32}${ByteOrder}` | `${"Float" | "Double"}${ByteOrder}`;
type BufferNumbers =
  & Record<`read${FixedNumber}`, (offset?: number) => number>
  & Record<`write${FixedNumber}`, (value: number, offset?: number) => number>
  & Record<`read${IntegerKind}${ByteOrder}`, (offset: number, byteLength: number) => number>
  & Record<`write${IntegerKind}${ByteOrder}`, (value: number, offset: number, byteLength: number) => number>
  & Record<`readBig${IntegerKind}64${ByteOrder}`, (offset?: number) => bigint>
  & Record<`writeBig${IntegerKind}64${ByteOrder}`, (value: bigint, offset?: number) => number>;
interface Buffer extends Uint8Array, BufferNumbers {
  toString(encoding?: Encoding, start?: number, end?: number): string;
  toJSON(): { type: "Buffer"; data: number[] };
  subarray(start?: number, end?: number): Buffer & ReturnType<Uint8Array["subarray"]>;
  slice(start?: number, end?: number): Buffer & ReturnType<Uint8Array["slice"]>;
  equals(other: Uint8Array): boolean;
  compare(target: Uint8Array, targetStart?: number, targetEnd?: number, sourceStart?: number, sourceEnd?: number): number;
  copy(target: Uint8Array, targetStart?: number, sourceStart?: number, sourceEnd?: number): number;
  fill(value: string | number | Uint8Array, offset?: number | Encoding, end?: number | Encoding, encoding?: Encoding): this;
  write(text: string, offset?: number | Encoding, length?: number | Encoding, encoding?: Encoding): number;
  indexOf(value: string | number | Uint8Array, offset?: number | Encoding, encoding?: Encoding): number;
  lastIndexOf(value: string | number | Uint8Array, offset?: number | Encoding, encoding?: Encoding): number;
  includes(value: string | number | Uint8Array, offset?: number | Encoding, encoding?: Encoding): boolean;
  swap16(): this;
  swap32(): this;
  swap64(): this;
}
type BufferConstructor = (abstract new () => Buffer) & {
  poolSize: number;
  from(text: string, encoding?: Encoding): Buffer;
  from(memory: ArrayBuffer, byteOffset?: number, length?: number): Buffer;
  from(bytes: string | ArrayLike<number> | { type: "Buffer"; data: number[] }): Buffer;
  of(...bytes: number[]): Buffer;
  alloc(size: number, filler?: string | number | Uint8Array, encoding?: Encoding): Buffer;
  allocUnsafe(size: number): Buffer;
  allocUnsafeSlow(size: number): Buffer;
  byteLength(value: string | Binary, encoding?: Encoding): number;
  concat(list: readonly Uint8Array[], totalLength?: number): Buffer;
  compare(first: Uint8Array, second: Uint8Array): number;
  isBuffer(value: unknown): value is Buffer;
  isEncoding(name: string): name is Encoding;
};
