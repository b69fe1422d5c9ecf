const native = require('native/url');
const { checkString, coded, unsupported, wrongType } = require('shared/errors');
const { URL } = require('web/url');

const legacy = () => require('shared/legacy-url');
const isObject = value => typeof value === 'object' && value !== null;

// The standard's own way, which also reads addresses. A name that is not valid changes nothing, so the host stays empty.
const domainToASCII = name => native.set({ __proto__: null, scheme: 'ws', host: '' }, 'hostname', `${name}`).host;
const domainToUnicode = name => native.toUnicode(domainToASCII(name));

function formatStandard(url, { auth = true, fragment = true, search = true, unicode = false } = {}) {
  const copy = new URL(url.href);
  if (!auth) copy.username = copy.password = '';
  if (!fragment) copy.hash = '';
  if (!search) copy.search = '';
  if (!unicode || copy.hostname === '') return copy.href;
  const start = copy.username || copy.password ? copy.href.indexOf('@') + 1 : `${copy.protocol}//`.length;
  return copy.href.slice(0, start) + native.toUnicode(copy.hostname) + copy.href.slice(start + copy.hostname.length);
}

function format(url, options) {
  if (url instanceof URL) return formatStandard(url, options || undefined);
  if (typeof url !== 'string' && !isObject(url)) throw wrongType('urlObject', 'an object or a string', url);
  return legacy().Url.prototype.format.call(typeof url === 'string' ? legacy().parse(url) : url);
}

function refuseWindows(options) {
  if (options?.windows) throw unsupported('The option windows');
}

function fileURLToPath(given, options) {
  refuseWindows(options);
  const url = typeof given === 'string' ? new URL(given) : given;
  if (!isObject(url) || !url.href || url.path !== undefined) throw wrongType('path', 'a string or a URL', given);
  if (url.protocol !== 'file:') throw coded(TypeError, 'ERR_INVALID_URL_SCHEME', 'The URL must have the scheme file');
  if (url.hostname !== '') throw coded(TypeError, 'ERR_INVALID_FILE_URL_HOST', 'The host of a file URL must be empty or localhost');
  if (/%2f/i.test(url.pathname)) throw coded(TypeError, 'ERR_INVALID_FILE_URL_PATH', 'The path of a file URL must have no escaped slash');
  return decodeURIComponent(url.pathname);
}

function pathToFileURL(path, options) {
  refuseWindows(options);
  const absolute = require('node/path').resolve(checkString(path, 'path'));
  const whole = path.endsWith('/') && absolute !== '/' ? `${absolute}/` : absolute;
  return new URL(`file://${encodeURI(whole.toWellFormed()).replaceAll('?', '%3F').replaceAll('#', '%23').replaceAll('~', '%7E')}`);
}

function urlToHttpOptions(url) {
  if (!isObject(url)) throw wrongType('url', 'an object', url);
  const { protocol, hostname, port, username, password, pathname, search, hash, href } = url;
  const name = hostname?.startsWith('[') ? hostname.slice(1, -1) : hostname;
  const path = `${pathname ?? ''}${search ?? ''}`;
  const options = { __proto__: null, ...url, protocol, hostname: name, hash, search, pathname, path, href };
  if (port !== '') options.port = Number(port);
  if (username || password) options.auth = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
  return options;
}

module.exports = {
  URL,
  get URLSearchParams() { return require('web/url-search-params').URLSearchParams; },
  get Url() { return legacy().Url; },
  parse: (url, parsesQuery, slashesMeanHost) => legacy().parse(url, parsesQuery, slashesMeanHost),
  resolve: (base, relative) => legacy().parse(base, false, true).resolve(relative),
  resolveObject: (base, relative) => base ? legacy().parse(base, false, true).resolveObject(relative) : relative,
  format,
  domainToASCII,
  domainToUnicode,
  fileURLToPath,
  pathToFileURL,
  urlToHttpOptions,
};
