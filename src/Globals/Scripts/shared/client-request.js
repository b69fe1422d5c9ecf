// A request of node:http. It is sent whole when it ends. Its response is read as fast as it comes, so that one which nobody
// reads gives back its turn.
const { Buffer } = require('shared/buffer');
const { tag } = require('shared/classes');
const { concat, encode } = require('shared/encodings');
const { coded, unsupported, wrongType } = require('shared/errors');
const { Exchange } = require('shared/exchange');
const { PORTS, checkPath, readArguments, targetOf } = require('shared/http-options');
const { Socket, checkDelay } = require('shared/http-socket');
const { responseOf } = require('shared/incoming-message');
const { OutgoingMessage } = require('shared/outgoing-message');

const reset = message => coded(Error, 'ECONNRESET', message);

function errorOf({ code, message }, { host, port }) {
  if (code === 'ECONNRESET') return reset('socket hang up');
  if (code === 'ENOTFOUND') return Object.assign(coded(Error, code, `getaddrinfo ENOTFOUND ${host}`), { hostname: host });
  if (message) return coded(TypeError, code, message);
  return coded(Error, code, `${code === 'ECONNREFUSED' || code === 'ETIMEDOUT' ? 'connect' : 'request'} ${code} ${host}:${port}`);
}

// An array has names and values in turn, or pairs.
function addHeaders(request, headers) {
  if (!Array.isArray(headers)) return Object.keys(headers).forEach(name => request.setHeader(name, headers[name]));
  const words = Array.isArray(headers[0]) ? headers.flat() : headers;
  for (let index = 0; index < words.length; index += 2) request.appendHeader(words[index], words[index + 1]);
}

function bytesOfChunk(chunk, encoding) {
  if (chunk === null) throw coded(TypeError, 'ERR_STREAM_NULL_VALUES', 'May not write null values to stream');
  if (typeof chunk === 'string') return encode(chunk, encoding);
  if (!(chunk instanceof Uint8Array)) throw wrongType('chunk', 'a string, a Buffer or a Uint8Array', chunk);
  return new Uint8Array(chunk);
}

class ClientRequest extends OutgoingMessage {
  #target;
  #exchange = new Exchange();
  #stopListening;

  // Null once it is sent.
  #chunks = [];
  #length = 0;

  aborted = false;
  destroyed = false;
  closed = false;
  finished = false;
  writable = true;
  writableEnded = false;
  writableFinished = false;
  reusedSocket = false;
  res = null;

  constructor(...given) {
    super();
    const { options, callback } = readArguments(given);
    this.protocol = options._defaultAgent?.protocol ?? 'http:';
    const { host, path, method, authority } = this.#target = targetOf(options, this.protocol);
    Object.assign(this, { host, path, method, agent: options.agent || options._defaultAgent });
    addHeaders(this, options.headers ?? {});
    if (!this.hasHeader('host') && authority) this.setHeader('Host', authority);
    if (options.auth && !this.hasHeader('authorization')) {
      this.setHeader('Authorization', `Basic ${Buffer.from(options.auth).toString('base64')}`);
    }

    const timeout = checkDelay(options.timeout ?? options.agent?.options?.timeout ?? 0, 'timeout');
    this.socket = this.connection = new Socket(this.protocol === 'https:', error => this.#close(error));
    if (options.signal) this.#follow(options.signal);
    this.socket.setTimeout(timeout).on('timeout', () => this.#timeOut());
    if (callback) this.once('response', callback);
    queueMicrotask(() => this.#start());
  }

  write(chunk, encoding, callback) {
    const done = typeof encoding === 'function' ? encoding : callback;
    const bytes = bytesOfChunk(chunk, typeof encoding === 'string' ? encoding : undefined);
    if (this.finished) return this.#refuse(coded(Error, 'ERR_STREAM_WRITE_AFTER_END', 'write after end'), done);
    if (this.destroyed) return this.#refuse(coded(Error, 'ERR_STREAM_DESTROYED', 'Cannot write to a destroyed request'), done);
    this.flushHeaders();
    this.#chunks?.push(bytes);
    this.#length += bytes.length;
    if (typeof done === 'function') queueMicrotask(done);

    // A server answers once it has as many bytes as were announced, so some scripts never call end.
    if (this.#length >= Number(this.getHeader('content-length'))) queueMicrotask(() => this.#send());
    return true;
  }

  end(...given) {
    const done = given.find(value => typeof value === 'function');
    if (given[0] && given[0] !== done) this.write(given[0], typeof given[1] === 'string' ? given[1] : undefined);
    if (this.finished) return this;
    this.flushHeaders();
    this.finished = this.writableEnded = true;
    if (done) this.once('finish', done);
    this.#send();
    queueMicrotask(() => {
      this.writableFinished = !this.destroyed;
      if (this.writableFinished) this.emit('finish');
    });
    return this;
  }

  // The host would drop these two headers, and the script would take the answer for that to another request.
  flushHeaders() {
    if (this.headersSent) return;
    const { authority } = this.#target;
    const named = `${this.getHeader('host') ?? authority}`.toLowerCase();
    const own = [authority, `${authority}:${PORTS[this.protocol]}`, this.#target.host];
    if (authority && !own.some(name => name.toLowerCase() === named)) throw unsupported('A Host header that names another host');
    if (this.hasHeader('upgrade')) throw unsupported('An Upgrade header');
    this.headersSent = true;
  }

  destroy(error) {
    this.socket.destroy(error);
    return this;
  }

  abort() {
    if (this.aborted) return;
    this.aborted = true;
    queueMicrotask(() => this.emit('abort'));
    this.destroy();
  }

  setTimeout(delay, callback) {
    this.socket.setTimeout(delay);
    return callback ? this.once('timeout', callback) : this;
  }

  setNoDelay() {}
  setSocketKeepAlive() {}
  cork() {}
  uncork() {}

  #follow(signal) {
    if (typeof signal.addEventListener !== 'function') throw wrongType('signal', 'an AbortSignal', signal);
    const abort = () => this.destroy(require('web/abort').abortError(signal));
    if (signal.aborted) return abort();
    signal.addEventListener('abort', abort);
    this.#stopListening = () => signal.removeEventListener('abort', abort);
  }

  #start() {
    if (this.destroyed) return;
    this.emit('socket', this.socket);

    // The script would hold back the body for ever, since the server hears nothing before the end.
    if (/100-continue/i.test(this.getHeader('expect'))) this.emit('continue');
  }

  #timeOut() {
    this.emit('timeout');
    this.res?.emit('timeout');
  }

  #refuse(error, done) {
    queueMicrotask(() => {
      if (typeof done === 'function') done(error);
      if (!this.destroyed) this.emit('error', error);
    });
    return false;
  }

  #send() {
    if (this.#chunks === null) return;
    const { authority } = this.#target;
    const bytes = this.#chunks.length === 1 ? this.#chunks[0] : concat(this.#chunks);
    this.#chunks = null;
    if (authority === null) return this.#take({ failure: { code: 'ENOTFOUND' } });
    const headerWords = this.getRawHeaderNames().flatMap(name => [].concat(this.getHeader(name)).flatMap(value => [name, `${value}`]));
    const url = `${this.protocol}//${authority}${checkPath(this.path).replaceAll('#', '%23')}`;
    this.#await(this.#exchange.send('http', { url, method: this.method, redirect: 'manual', headerWords, bytes }));
  }

  // Listeners run outside the promise, so that what they throw fails the call.
  #await(reply) {
    reply.then(value => queueMicrotask(() => this.#take(value)), error => this.destroy(error));
  }

  #take({ failure, head, bytes, hasMore }) {
    if (this.destroyed) return;
    if (failure) return this.destroy(this.res ? undefined : errorOf(failure, this.#target));
    this.socket.setTimeout(hasMore ? this.socket.timeout : 0);
    if (head) {
      this.res = responseOf(this, head);
      if (!this.emit('response', this.res)) this.res.resume();
    }
    if (this.destroyed) return;
    if (bytes.length > 0) this.res.push(Buffer.from(bytes.buffer));
    if (hasMore) return this.#await(this.#exchange.read());
    this.res.complete = true;
    this.res.once('end', () => this.destroy()).once('close', () => this.destroy()).push(null);
  }

  #close(error) {
    this.destroyed = true;
    this.#chunks = null;
    this.#exchange.abort();
    this.#stopListening?.();
    queueMicrotask(() => {
      const { res } = this;
      if (error || !res) this.emit('error', error ?? reset('socket hang up'));
      if (res && !res.complete) res.destroy(reset('aborted'));
      this.closed = true;
      this.emit('close');
      this.socket.emit('close', Boolean(error));
    });
  }
}

tag(ClientRequest);
exports.ClientRequest = ClientRequest;
