// All that a WritableStream and its writer share. Invariant: the sink gets one call at a time, and no write after an error.
const { coded } = require('shared/errors');
const { invalidState } = require('shared/stream-state');

exports.SinkState = class SinkState {
  // 'writable', 'closed' or 'errored'.
  status = 'writable';
  error;
  isClosing = false;
  isLocked = false;

  #sink;
  #highWaterMark;
  #sizeOf;
  #size = 0;
  #end = Promise.withResolvers();

  // While somebody waits for room, the resolvers of that wait.
  #room = null;

  // Fulfilled once the sink has ended all that it was asked for.
  #idle;

  // The sink has write, close and abort.
  constructor(sink, { highWaterMark, size }) {
    this.#sink = sink;
    this.#highWaterMark = highWaterMark;
    this.#sizeOf = size;
  }

  static is(value) { return typeof value === 'object' && value !== null && #sink in value; }

  get closed() { return this.#end.promise; }

  get desiredSize() {
    if (this.status === 'writable') return this.#highWaterMark - this.#size;
    return this.status === 'closed' ? 0 : null;
  }

  get ready() {
    if (this.status === 'errored') return Promise.reject(this.error);
    return this.isClosing || this.desiredSize > 0 ? Promise.resolve() : (this.#room ??= Promise.withResolvers()).promise;
  }

  // Nothing is written before the value has settled.
  start(value) {
    this.#idle = Promise.resolve(value).catch(error => this.fail(error));
    return this;
  }

  lock() {
    if (this.isLocked) throw invalidState('WritableStream is locked');
    this.isLocked = true;
  }

  async write(chunk) {
    const size = this.#measure(chunk);
    if (this.status === 'errored') throw this.error;
    if (this.isClosing) throw invalidState('WritableStream is closed');
    this.#size += size;
    await this.#inTurn(() => this.#sink.write(chunk));
    this.#size = Math.max(this.#size - size, 0);
    if (this.desiredSize > 0) this.#makeRoom();
  }

  async close() {
    if (this.isClosing || this.status !== 'writable') throw invalidState('WritableStream is closed');
    this.isClosing = true;
    this.#makeRoom();
    await this.#inTurn(() => this.#sink.close());
    if (this.status === 'writable') this.status = 'closed';
    this.#end.resolve();
  }

  async abort(reason) {
    if (this.status !== 'writable') return;
    this.#sink.signalAbort?.(reason);
    this.fail(reason);
    await this.#idle;
    await this.#sink.abort(reason);
  }

  fail(error) {
    if (this.status !== 'writable') return;
    this.status = 'errored';
    this.error = error;
    this.#room?.reject(error);
    this.#end.reject(error);
  }

  #measure(chunk) {
    try {
      const size = this.#sizeOf ? +(0, this.#sizeOf)(chunk) : 1;
      if (size >= 0 && size < Infinity) return size;
      throw coded(RangeError, 'ERR_INVALID_ARG_VALUE', "A chunk's size must be finite, and 0 or more.");
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  #makeRoom() {
    this.#room?.resolve();
    this.#room = null;
  }

  #inTurn(action) {
    const done = this.#idle.then(() => this.status === 'errored' ? Promise.reject(this.error) : action());
    this.#idle = done.then(() => {}, error => this.fail(error));
    return done;
  }
};
