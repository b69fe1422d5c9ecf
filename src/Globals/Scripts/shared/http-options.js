// Reads the arguments of http.request. An option that chooses the connection or whom to trust is refused: the host decides that.
const { coded, shown, unsupported, wrongType } = require('shared/errors');
const { isToken } = require('shared/header-table');

const PORTS = { 'http:': 80, 'https:': 443 };
const CONNECTION_OPTIONS = ['socketPath', 'createConnection', 'lookup', 'localAddress', 'localPort'];
const TRUST_OPTIONS = ['ca', 'cert', 'key', 'pfx', 'crl', 'secureContext', 'checkServerIdentity'];

const isUrl = value => Boolean(value?.href && value.protocol) && value.auth === undefined && value.path === undefined;

function optionsOfUrl({ protocol, hostname, port, pathname, search, username, password }) {
  const options = { protocol, hostname: hostname.replace(/^\[|\]$/g, ''), path: `${pathname ?? ''}${search ?? ''}` };
  if (port) options.port = Number(port);
  if (username || password) options.auth = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
  return options;
}

// They are a URL, options and a callback, of which each may be missing.
function readArguments(given) {
  const first = typeof given[0] === 'string' ? new (require('web/url').URL)(given[0]) : given[0];
  const options = { __proto__: null, ...(isUrl(first) ? optionsOfUrl(first) : first) };
  if (typeof given[1] === 'object') Object.assign(options, given[1]);
  return { options, callback: given.find(value => typeof value === 'function') };
}

function refuseUnsupported(options, protocol, host) {
  const { agent } = options;
  if (agent && typeof agent !== 'object') throw wrongType('options.agent', 'an Agent, undefined or false', agent);
  if (agent?.addRequest || agent?.createConnection || agent?.connect) throw unsupported('An agent that makes its own connections');
  const all = { ...options, ...agent?.options };
  const name = CONNECTION_OPTIONS.concat(protocol === 'https:' ? TRUST_OPTIONS : []).find(each => all[each]);
  if (name) throw unsupported(`The option '${name}' of a request`);
  if (protocol === 'https:' && all.servername && all.servername !== host) throw unsupported('A servername other than the host');
}

function textOf(options, name) {
  const value = options[name] ?? '';
  if (typeof value !== 'string') throw wrongType(`options.${name}`, 'a string', value);
  return value;
}

function portOf(value) {
  if (typeof value !== 'number' && typeof value !== 'string') throw wrongType('options.port', 'a number or a string', value);
  if (Number.isInteger(+value) && value > 0 && value < 65536) return +value;
  throw coded(RangeError, 'ERR_SOCKET_BAD_PORT', `The port must be from 1 to 65535. Received ${shown(value)}`);
}

function checkPath(path) {
  if (/[^\x21-\xff]/.test(path)) throw coded(TypeError, 'ERR_UNESCAPED_CHARACTERS', 'Request path contains unescaped characters');
  if (path[0] !== '/') throw unsupported("A request's path that does not start with a slash, as for a proxy,");
  return path;
}

function methodOf(name) {
  if (!isToken(name)) throw coded(TypeError, 'ERR_INVALID_HTTP_TOKEN', `Method must be a valid HTTP token. Received ${shown(name)}`);
  return name.toUpperCase();
}

// Where a request goes. Its authority is null if the host is no name or address, and could pass for more of a URL.
function targetOf(options, protocol) {
  if (options.protocol && options.protocol !== protocol) {
    throw coded(TypeError, 'ERR_INVALID_PROTOCOL', `Protocol ${shown(options.protocol)} not supported. Expected '${protocol}'`);
  }
  const host = textOf(options, 'hostname') || textOf(options, 'host') || 'localhost';
  refuseUnsupported(options, protocol, host);
  const port = portOf(options.port || options.defaultPort || PORTS[protocol]);
  const name = /^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(host) ? `[${host}]` : /[\s/\\?#@:%]/.test(host) ? null : host;
  return {
    host,
    port,
    authority: name && (port === PORTS[protocol] ? name : `${name}:${port}`),
    path: checkPath(`${options.path || '/'}`),
    method: methodOf(textOf(options, 'method') || 'GET'),
  };
}

module.exports = { PORTS, checkPath, readArguments, targetOf };
