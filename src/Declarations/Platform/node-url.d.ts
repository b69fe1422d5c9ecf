type URL = JailedPlatform.URL;
const URL: JailedPlatform.URLConstructor;
type URLSearchParams = JailedPlatform.URLSearchParams;
const URLSearchParams: JailedPlatform.URLSearchParamsConstructor;
type Query = { [name: string]: string | string[] | undefined };
type TextField = 'protocol' | 'auth' | 'host' | 'hostname' | 'hash' | 'search' | 'pathname' | 'path';
interface Url<Q = string | null> extends Record<TextField | 'port', string | null> {}
class Url<Q = string | null> {
  slashes: boolean | null;
  query: Q;
  href: string;
  format(): string;
  resolve(relative: string): string;
}
interface UrlObject extends Partial<Record<TextField, string | null>> {
  slashes?: boolean | null;
  port?: string | number | null;
  query?: string | object | null;
}
function parse(url: string, parsesQuery?: false, slashesMeanHost?: boolean): Url;
function parse(url: string, parsesQuery: true, slashesMeanHost?: boolean): Url<Query>;
function format(url: URL, options?: { auth?: boolean; fragment?: boolean; search?: boolean; unicode?: boolean }): string;
function format(url: UrlObject | string): string;
function resolve(base: string, relative: string): string;
function resolveObject(base: string, relative: string): Url;
function domainToASCII(name: string): string;
function domainToUnicode(name: string): string;
function fileURLToPath(url: string | URL): string;
function pathToFileURL(path: string): URL;
function urlToHttpOptions(url: URL):
  Record<'protocol' | 'hostname' | 'hash' | 'search' | 'pathname' | 'path' | 'href', string> & { port?: number; auth?: string };
