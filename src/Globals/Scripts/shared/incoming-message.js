// The response of node:http.
const { tag } = require('shared/classes');
const { Readable } = require('shared/node-readable');

// Node keeps only the first of each of these.
const SINGLE = new Set([
  'age', 'authorization', 'content-length', 'content-type', 'etag', 'expires', 'from', 'host', 'if-modified-since',
  'if-unmodified-since', 'last-modified', 'location', 'max-forwards', 'proxy-authorization', 'referer', 'retry-after', 'server',
  'user-agent',
]);

function valuesByName(words) {
  const values = Object.create(null);
  for (let index = 0; index < words.length; index += 2) (values[words[index].toLowerCase()] ??= []).push(words[index + 1]);
  return values;
}

function joined(name, values) {
  if (name === 'set-cookie') return values;
  return SINGLE.has(name) ? values[0] : values.join(name === 'cookie' ? '; ' : ', ');
}

class IncomingMessage extends Readable {
  aborted = false;
  complete = false;
  headers = {};
  rawHeaders = [];
  trailers = {};
  rawTrailers = [];
  method = null;
  url = '';
  statusCode = null;
  statusMessage = null;

  constructor(socket) {
    super();
    this.socket = this.connection = socket;
  }

  get headersDistinct() { return valuesByName(this.rawHeaders); }

  setTimeout(delay, callback) {
    if (callback) this.on('timeout', callback);
    this.socket.setTimeout(delay);
    return this;
  }

  destroy(error) {
    if (this.destroyed) return this;
    this.aborted = !this.readableEnded || !this.complete;
    super.destroy(error);
    if (this.aborted) this.emit('aborted');
    if (!this.complete) this.socket?.destroy(error);
    return this;
  }
}

function responseOf(request, { status, statusText, version, headerWords }) {
  const values = valuesByName(headerWords);
  return Object.assign(new IncomingMessage(request.socket), {
    req: request,
    statusCode: status,
    statusMessage: statusText,
    httpVersion: version,
    httpVersionMajor: Number(version[0]),
    httpVersionMinor: Number(version[2]),
    rawHeaders: headerWords,
    headers: Object.fromEntries(Object.keys(values).map(name => [name, joined(name, values[name])])),
  });
}

tag(IncomingMessage);
module.exports = { IncomingMessage, responseOf };
