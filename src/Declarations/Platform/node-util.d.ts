interface InspectOptions {
  showHidden?: boolean;
  depth?: number | null;
  colors?: boolean;
  customInspect?: boolean;
  maxArrayLength?: number | null;
  maxStringLength?: number | null;
  breakLength?: number;
  compact?: boolean | number;
  sorted?: boolean;
  getters?: boolean;
}
const inspect: {
  (value: unknown, options?: InspectOptions): string;
  (value: unknown, showHidden: boolean, depth?: number | null, colors?: boolean): string;
  readonly custom: unique symbol;
  defaultOptions: InspectOptions;
};
const promisify: {
  <A extends unknown[], T = void>(original: (...args: [...A, (error: any, value: T) => void]) => unknown): (...args: A) => Promise<T>;
  (original: (...args: any[]) => unknown): (...args: any[]) => Promise<any>;
  readonly custom: unique symbol;
};
function callbackify<A extends unknown[], T>(
  original: (...args: A) => Promise<T>): (...args: [...A, (error: any, value: T) => void]) => void;
function format(...values: unknown[]): string;
function formatWithOptions(options: InspectOptions, ...values: unknown[]): string;
function inherits(type: unknown, parent: unknown): void;
function deprecate<T>(original: T, message?: string, code?: string): T;
function debuglog(section: string): ((...values: unknown[]) => void) & { enabled: boolean };
const debug: typeof debuglog;
function isDeepStrictEqual(one: unknown, other: unknown, skipsPrototypes?: boolean): boolean;
function isArray(value: unknown): value is unknown[];
function stripVTControlCharacters(text: string): string;
function styleText(style: string | string[], text: string): string;
function toUSVString(text: string): string;
function _extend<T, S>(target: T, source: S): T & S;
const TextEncoder: new () => {
  readonly encoding: string;
  encode(text?: string): Uint8Array;
  encodeInto(text: string, bytes: Uint8Array): { read: number; written: number };
};
const TextDecoder: new (encoding?: string, options?: { fatal?: boolean; ignoreBOM?: boolean }) => {
  readonly encoding: string;
  decode(bytes?: JailedPlatform.Binary, options?: { stream?: boolean }): string;
};
const types: JailedPlatform.TypeTests;
