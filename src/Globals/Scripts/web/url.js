const native = require('native/url');
const { tag } = require('shared/classes');
const { coded } = require('shared/errors');

const SCHEMES_WITH_ORIGIN = ['http', 'https', 'ws', 'wss', 'ftp'];

function need(count) {
  if (count === 0) throw coded(TypeError, 'ERR_MISSING_ARGS', 'No URL was given.');
}

function tryParse(input, base) {
  const text = `${input}`;
  if (base === undefined) return native.parse(text);
  const baseParts = native.parse(`${base}`);
  return baseParts && native.parse(text, baseParts);
}

function parse(input, base) {
  const parts = tryParse(input, base);
  if (parts) return parts;
  const error = coded(TypeError, 'ERR_INVALID_URL', 'Invalid URL');
  error.input = input;
  if (base !== undefined) error.base = base;
  throw error;
}

const optionalText = value => value === undefined ? value : `${value}`;

class URL {
  #parts;

  // The search parameters, once they were asked for. The query is written anew only when it is read, so many changes stay linear.
  #link;

  constructor(input, base = undefined) {
    need(arguments.length);
    this.#parts = parse(`${input}`, optionalText(base));
  }

  static canParse(input, base = undefined) {
    need(arguments.length);
    return tryParse(input, base) !== null;
  }

  static parse(input, base = undefined) {
    need(arguments.length);
    const text = `${input}`;
    const baseText = optionalText(base);
    return tryParse(text, baseText) && new URL(text, baseText);
  }

  toString() { return this.#write(); }

  get href() { return this.#write(); }

  set href(value) {
    this.#parts = parse(`${value}`);
    this.#link?.read(this.#parts.query);
  }

  get origin() {
    const isBlob = this.#parts.scheme === 'blob';
    const parts = isBlob ? native.parse(this.#parts.path) : this.#parts;
    if (!parts || !SCHEMES_WITH_ORIGIN.includes(parts.scheme) || (isBlob && !parts.scheme.startsWith('http'))) return 'null';
    return `${parts.scheme}://${hostAndPort(parts)}`;
  }

  get protocol() { return `${this.#parts.scheme}:`; }
  set protocol(value) { this.#set('protocol', value); }
  get username() { return this.#parts.username; }
  set username(value) { this.#set('username', value); }
  get password() { return this.#parts.password; }
  set password(value) { this.#set('password', value); }
  get host() { return hostAndPort(this.#parts); }
  set host(value) { this.#set('host', value); }
  get hostname() { return this.#parts.host ?? ''; }
  set hostname(value) { this.#set('hostname', value); }
  get port() { return `${this.#parts.port ?? ''}`; }
  set port(value) { this.#set('port', value); }
  get pathname() { return this.#parts.path; }
  set pathname(value) { this.#set('pathname', value); }
  get search() { return this.#query() ? `?${this.#parts.query}` : ''; }

  set search(value) {
    this.#set('search', value);
    this.#link?.read(this.#parts.query);
  }

  get searchParams() {
    this.#link ??= require('web/url-search-params').linkTo(this.#parts.query);
    return this.#link.params;
  }

  get hash() { return this.#parts.fragment ? `#${this.#parts.fragment}` : ''; }
  set hash(value) { this.#set('hash', value); }

  toJSON() { return this.#write(); }

  #set(member, value) {
    const text = `${value}`;
    this.#parts = native.set(this.#parts, member, text);
  }

  #query() {
    if (this.#link?.isChanged) this.#parts.query = this.#link.write();
    return this.#parts.query;
  }

  #write() {
    const query = this.#query();
    const { root, path, fragment } = this.#parts;
    return `${root}${path}${query === null ? '' : `?${query}`}${fragment === null ? '' : `#${fragment}`}`;
  }
}

const hostAndPort = parts => parts.port === null ? parts.host ?? '' : `${parts.host}:${parts.port}`;

// Libraries copy a URL with for…in.
for (const name of Object.getOwnPropertyNames(URL.prototype)) {
  if (name !== 'constructor') Object.defineProperty(URL.prototype, name, { enumerable: true });
}

tag(URL);
module.exports = { URL };
