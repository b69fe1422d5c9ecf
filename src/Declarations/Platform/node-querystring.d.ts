type Value = JailedPlatform.QueryValue | null | undefined;
interface ParsedUrlQuery {
  [name: string]: string | string[] | undefined;
}
function parse(
  text: string, separator?: string | null, equals?: string | null,
  options?: { maxKeys?: number; decodeURIComponent?: (text: string) => string }): ParsedUrlQuery;
function stringify(
  fields?: { readonly [name: string]: Value | readonly Value[] }, separator?: string | null, equals?: string | null,
  options?: { encodeURIComponent?: (text: string) => string }): string;
const decode: typeof parse;
const encode: typeof stringify;
function escape(text: string): string;
function unescape(text: string): string;
