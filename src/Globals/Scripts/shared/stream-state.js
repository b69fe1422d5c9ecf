// All that a ReadableStream, its controller and its reader share. Invariant: chunks and reads never wait at the same time.
const { coded } = require('shared/errors');
const { Queue } = require('shared/queue');

const invalidState = message => coded(TypeError, 'ERR_INVALID_STATE', `Invalid state: ${message}`);
const ended = () => ({ done: true, value: undefined });

// A promise for what a source's function gives or throws.
const attempt = action => new Promise(resolve => resolve(action()));

class StreamState {
  // 'readable', 'closed' or 'errored'.
  status = 'readable';
  error;
  isDisturbed = false;

  // While the stream is locked, the resolvers of its reader's closed promise.
  reader = null;

  #source;
  #highWaterMark;
  #chunks = new Queue();
  #size = 0;
  #reads = new Queue();
  #isClosing = false;
  #isStarted = false;
  #isPulling = false;
  #wantsAnotherPull = false;

  // The source may have pull and cancel.
  constructor(source, highWaterMark) {
    this.#source = source;
    this.#highWaterMark = highWaterMark;
  }

  static is(value) { return typeof value === 'object' && value !== null && #source in value; }

  // Whether it still takes chunks.
  get isOpen() { return this.status === 'readable' && !this.#isClosing; }

  get wantsChunk() { return this.#reads.length > 0 || this.desiredSize > 0; }

  get desiredSize() {
    if (this.status === 'readable') return this.#highWaterMark - this.#size;
    return this.status === 'closed' ? 0 : null;
  }

  // Nothing is pulled before the value has settled.
  start(value) {
    Promise.resolve(value).then(() => {
      this.#isStarted = true;
      this.#pullIfNeeded();
    }, error => this.fail(error));
    return this;
  }

  enqueue(chunk, sizeOf) {
    if (this.#reads.length > 0) this.#reads.shift().resolve({ done: false, value: chunk });
    else this.#store(chunk, sizeOf);
    this.#pullIfNeeded();
  }

  close() {
    this.#isClosing = true;
    if (this.#chunks.length === 0) this.#finish();
  }

  fail(error) {
    if (this.status !== 'readable') return;
    this.error = error;
    this.#end('errored');
    this.reader?.reject(error);
    for (const read of this.#reads.takeAll()) read.reject(error);
  }

  read() {
    this.isDisturbed = true;
    if (this.status !== 'readable') return this.status === 'closed' ? Promise.resolve(ended()) : Promise.reject(this.error);
    const read = Promise.withResolvers();
    if (this.#chunks.length === 0) {
      this.#reads.push(read);
    } else {
      const { chunk, size } = this.#chunks.shift();
      this.#size = this.#chunks.length === 0 ? 0 : this.#size - size;
      read.resolve({ done: false, value: chunk });
      if (this.#isClosing && this.#chunks.length === 0) this.#finish();
    }
    this.#pullIfNeeded();
    return read.promise;
  }

  cancel(reason) {
    this.isDisturbed = true;
    if (this.status !== 'readable') return this.status === 'closed' ? Promise.resolve() : Promise.reject(this.error);
    const source = this.#source;
    this.#finish();
    return attempt(() => source.cancel?.(reason)).then(() => {});
  }

  // Gives a promise for the stream's end.
  lock() {
    if (this.reader) throw invalidState('ReadableStream is locked');
    this.reader = Promise.withResolvers();
    if (this.status === 'closed') this.reader.resolve();
    if (this.status === 'errored') this.reader.reject(this.error);
    return this.reader.promise;
  }

  unlock() {
    if (this.status === 'readable') this.reader.reject(invalidState('Reader released'));
    this.reader = null;
    for (const read of this.#reads.takeAll()) read.reject(invalidState('Reader released'));
  }

  #store(chunk, sizeOf) {
    try {
      const size = sizeOf ? +sizeOf(chunk) : 1;
      if (!(size >= 0 && size < Infinity)) throw coded(RangeError, 'ERR_INVALID_ARG_VALUE', "A size must be finite, and 0 or more.");
      this.#chunks.push({ chunk, size });
      this.#size += size;
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  #pullIfNeeded() {
    if (!this.#isStarted || !this.isOpen || !this.#source.pull || !this.wantsChunk) return;
    this.#wantsAnotherPull = this.#isPulling;
    if (this.#isPulling) return;
    this.#isPulling = true;
    attempt(this.#source.pull).then(() => {
      this.#isPulling = false;
      if (this.#wantsAnotherPull) this.#pullIfNeeded();
    }, error => this.fail(error));
  }

  #finish() {
    this.#end('closed');
    this.reader?.resolve();
    for (const read of this.#reads.takeAll()) read.resolve(ended());
  }

  #end(status) {
    this.status = status;
    this.#source = null;
    this.#chunks.takeAll();
  }
}

module.exports = { StreamState, invalidState, ended };
