// Node's own URLs from before the standard: plain fields, a lenient parser, and paths that may be relative.
const native = require('native/url');
const { checkString, coded, wrongValue } = require('shared/errors');

const FIELDS = ['protocol', 'slashes', 'auth', 'host', 'port', 'hostname', 'hash', 'search', 'query', 'pathname', 'path', 'href'];
const WITH_SLASHES = ['http:', 'https:', 'ftp:', 'gopher:', 'file:', 'ws:', 'wss:'];
const MAX_HOST_LENGTH = 255;

const percent = mark => `%${mark.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
const isBlank = unit => unit <= ' ' || unit === '\xa0' || unit === '\ufeff';

// The text before the first match, and the text from there on.
function cut(text, marks) {
  const at = text.search(marks);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at)];
}

function trimmed(text) {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text[start])) start++;
  while (end > start && isBlank(text[end - 1])) end--;
  return text.slice(start, end);
}

function hostnameOf(name, isAddress, input) {
  if (!isAddress && name.includes(':')) throw wrongValue('url', 'a URL with a valid port', input);
  if (name === '' || name.length > MAX_HOST_LENGTH) return '';
  const mapped = isAddress ? name.toLowerCase() : native.toAscii(name);
  if (mapped && !/[\0\t\n\r #%/<>?@\\^|]/.test(mapped) && (isAddress || !/[:[\]]/.test(mapped))) return mapped;
  throw Object.assign(coded(TypeError, 'ERR_INVALID_URL', 'Invalid URL'), { input });
}

// Returns the text after the host, which ends at the first character that no host has.
function readAuthority(url, text, input) {
  const [written, path] = cut(text, /[/?#]/);
  const authority = written.replace(/[\t\n\r]/g, '');
  const at = authority.lastIndexOf('@');
  if (at >= 0) url.auth = decodeURIComponent(authority.slice(0, at));
  const [host, stray] = cut(authority.slice(at + 1), /[ "%';<>\\^`{|}]/);
  const [name, port] = cut(host, /:\d*$/);
  const isAddress = name.startsWith('[') && name.endsWith(']');
  const hostname = hostnameOf(name, isAddress, input);
  url.port = port.slice(1) || null;
  url.host = url.port ? hostname + port : hostname;
  url.hostname = isAddress ? hostname.slice(1, -1) : hostname;
  const rest = stray + path;
  return isAddress && rest[0] !== '/' ? `/${rest}` : rest;
}

// Returns the text after the scheme and the authority.
function readOrigin(url, text, slashesMeanHost, input) {
  url.protocol = /^[a-z0-9.+-]+:/i.exec(text)?.[0].toLowerCase() ?? null;
  const rest = text.slice(url.protocol?.length ?? 0);
  if (url.protocol === 'javascript:') return rest;
  if (rest.startsWith('//') && (slashesMeanHost || url.protocol || /^\/\/[^@/]+@[^@/]/.test(rest))) url.slashes = true;
  const hasHost = url.slashes || (url.protocol && !WITH_SLASHES.includes(url.protocol));
  const path = hasHost ? readAuthority(url, url.slashes ? rest.slice(2) : rest, input) : rest;
  return path.replace(/[\t\n\r "'<>\\^`{|}]/g, percent);
}

// A function, since packages inherit from it by hand.
function Url() {
  for (const name of FIELDS) this[name] = null;
}

Url.prototype.parse = function (input, parsesQuery, slashesMeanHost) {
  const [location, suffix] = cut(trimmed(checkString(input, 'url')), /[?#]/);
  const text = location.replaceAll('\\', '/') + suffix;

  // The target of a request is kept as it was written.
  const isTarget = !slashesMeanHost && text[0] === '/' && !text.startsWith('///') && !location.includes('@') && !/[#\s]/.test(text);
  const [beforeHash, hash] = cut(isTarget ? text : readOrigin(this, text, slashesMeanHost, input), /#/);
  const [pathname, search] = cut(beforeHash, /\?/);
  this.hash = hash || null;
  this.search = search || null;
  this.query = parsesQuery ? require('node/querystring').parse(search.slice(1)) : search ? search.slice(1) : null;
  this.pathname = pathname || (this.hostname && WITH_SLASHES.includes(this.protocol) ? '/' : null);
  this.path = (this.pathname ?? '') + search || null;
  this.href = isTarget ? text : this.format();
  return this;
};

function authorityOf(url) {
  const auth = url.auth ? `${require('node/querystring').escape(url.auth).replaceAll('%3A', ':')}@` : '';
  if (url.host) return auth + url.host;
  if (!url.hostname) return '';
  const needsBrackets = url.hostname.includes(':') && !(url.hostname.startsWith('[') && url.hostname.endsWith(']'));
  return auth + (needsBrackets ? `[${url.hostname}]` : url.hostname) + (url.port ? `:${url.port}` : '');
}

const startingWith = (mark, text) => text && text[0] !== mark ? mark + text : text;

Url.prototype.format = function () {
  const protocol = !this.protocol ? '' : this.protocol.endsWith(':') ? this.protocol : `${this.protocol}:`;
  const authority = authorityOf(this);
  const path = `${this.pathname || ''}`.replace(/[#?]/g, percent);
  const query = !this.search && typeof this.query === 'object' && this.query ? require('node/querystring').stringify(this.query) : '';
  const search = startingWith('?', (this.search || query).replaceAll('#', '%23'));
  const hasSlashes = this.slashes || (authority && WITH_SLASHES.includes(protocol));
  const location = hasSlashes ? `//${authority}${startingWith('/', path)}` : `${protocol === 'file:' ? '//' : ''}${authority}${path}`;
  return protocol + location + search + startingWith('#', this.hash || '');
};

Url.prototype.resolve = function (relative) {
  return require('shared/legacy-url-resolve').resolve(this, parse(relative, false, true));
};

Url.prototype.resolveObject = function (relative) {
  return parse(this.resolve(relative), false, true);
};

const parse = (input, parsesQuery, slashesMeanHost) => input instanceof Url ? input : new Url().parse(input, parsesQuery, slashesMeanHost);

module.exports = { Url, parse, WITH_SLASHES };
