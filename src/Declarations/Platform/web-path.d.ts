interface PathParts {
  root: string;
  dir: string;
  base: string;
  ext: string;
  name: string;
}
interface Paths {
  resolve(...paths: string[]): string;
  normalize(path: string): string;
  isAbsolute(path: string): boolean;
  join(...paths: string[]): string;
  relative(from: string, to: string): string;
  toNamespacedPath(path: string): string;
  dirname(path: string): string;
  basename(path: string, suffix?: string): string;
  extname(path: string): string;
  format(parts: Partial<PathParts>): string;
  parse(path: string): PathParts;
  readonly sep: string;
  readonly delimiter: string;
  readonly posix: Paths;
  readonly win32: Paths;
}
