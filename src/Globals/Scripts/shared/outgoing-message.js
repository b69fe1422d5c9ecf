// The headers of a request of node:http, which stay as the script gave them until they are sent.
const { checkString, coded, shown } = require('shared/errors');
const { isToken } = require('shared/header-table');
const EventEmitter = require('node/events');

function validateHeaderName(name) {
  if (typeof name === 'string' && isToken(name)) return;
  throw coded(TypeError, 'ERR_INVALID_HTTP_TOKEN', `Header name must be a valid HTTP token. Received ${shown(name)}`);
}

function validateHeaderValue(name, value) {
  if (value === undefined) throw coded(TypeError, 'ERR_HTTP_INVALID_HEADER_VALUE', `The header ${shown(name)} has no value.`);
  if (/[^\t\x20-\x7e\x80-\xff]/.test(value)) throw coded(TypeError, 'ERR_INVALID_CHAR', `Invalid character in the header ${shown(name)}.`);
}

const keyOf = name => checkString(name, 'name').toLowerCase();

class OutgoingMessage extends EventEmitter {
  // By the name in lower case: the name as it was written, and the value.
  #headers = new Map();

  headersSent = false;

  setHeader(name, value) {
    this.#checkUnsent();
    validateHeaderName(name);
    validateHeaderValue(name, value);
    this.#headers.set(keyOf(name), { name, value });
    return this;
  }

  appendHeader(name, value) {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    const earlier = this.#headers.get(keyOf(name));
    return earlier ? this.setHeader(earlier.name, [].concat(earlier.value, value)) : this.setHeader(name, value);
  }

  setHeaders(headers) {
    headers.forEach((value, name) => this.setHeader(name, value));
    return this;
  }

  removeHeader(name) {
    this.#checkUnsent();
    this.#headers.delete(keyOf(name));
  }

  getHeader(name) { return this.#headers.get(keyOf(name))?.value; }
  hasHeader(name) { return this.#headers.has(keyOf(name)); }
  getHeaderNames() { return Array.from(this.#headers.keys()); }
  getRawHeaderNames() { return Array.from(this.#headers.values(), header => header.name); }

  getHeaders() {
    const headers = Object.create(null);
    this.#headers.forEach((header, key) => { headers[key] = header.value; });
    return headers;
  }

  #checkUnsent() {
    if (this.headersSent) throw coded(Error, 'ERR_HTTP_HEADERS_SENT', 'Cannot change headers after they are sent');
  }
}

module.exports = { OutgoingMessage, validateHeaderName, validateHeaderValue };
