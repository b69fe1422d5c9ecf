interface URL {
  href: string;
  readonly origin: string;
  protocol: string;
  username: string;
  password: string;
  host: string;
  hostname: string;
  port: string;
  pathname: string;
  search: string;
  readonly searchParams: URLSearchParams;
  hash: string;
  toString(): string;
  toJSON(): string;
}
interface URLConstructor {
  new (url: string | URL, base?: string | URL): URL;
  readonly prototype: URL;
  canParse(url: string | URL, base?: string | URL): boolean;
  parse(url: string | URL, base?: string | URL): URL | null;
}
type QueryValue = string | number | boolean | bigint;
interface URLSearchParams {
  readonly size: number;
  append(name: string, value: QueryValue): void;
  delete(name: string, value?: QueryValue): void;
  get(name: string): string | null;
  getAll(name: string): string[];
  has(name: string, value?: QueryValue): boolean;
  set(name: string, value: QueryValue): void;
  sort(): void;
  forEach(callback: (value: string, name: string, params: URLSearchParams) => void, self?: unknown): void;
  entries(): IteratorObject<[string, string], undefined>;
  keys(): IteratorObject<string, undefined>;
  values(): IteratorObject<string, undefined>;
  [Symbol.iterator](): IteratorObject<[string, string], undefined>;
  toString(): string;
}
interface URLSearchParamsConstructor {
  new (init?: string | Iterable<readonly QueryValue[]> | { readonly [name: string]: QueryValue }): URLSearchParams;
  readonly prototype: URLSearchParams;
}
