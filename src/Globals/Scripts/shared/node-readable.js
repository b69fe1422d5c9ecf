// What scripts and packages use of a Node Readable of bytes. Its source never waits, so nothing here pushes back.
const { Buffer } = require('shared/buffer');
const { encodingOf } = require('shared/encodings');
const { coded } = require('shared/errors');
const { Queue } = require('shared/queue');
const EventEmitter = require('node/events');

// How many bytes at the end may belong with the bytes that follow.
function unfinished(bytes, encoding) {
  const { length } = bytes;
  if (encoding.startsWith('base64')) return length % 3;
  if (encoding === 'utf16le') return length % 2 + ((bytes[length - length % 2 - 1] & 0xFC) === 0xD8 ? 2 : 0);
  for (let count = 1; encoding === 'utf8' && count <= Math.min(3, length); count++) {
    const byte = bytes[length - count];
    if (byte < 0x80) break;
    if (byte >= 0xC0) return count < (byte >= 0xF0 ? 4 : byte >= 0xE0 ? 3 : 2) ? count : 0;
  }
  return 0;
}

class Readable extends EventEmitter {
  // Buffers, or strings once there is an encoding.
  #chunks = new Queue();
  #length = 0;
  #encoding = null;
  #undecoded = null;
  #isFlowing = null;
  #hasAll = false;
  #wasReadAtEnd = false;
  #hasEnded = false;
  #isScheduled = false;
  #hasNews = false;
  #error = null;
  #isClosed = false;

  // For each destination, what undoes its pipe.
  #pipes = new Map();

  destroyed = false;

  get readable() { return !this.destroyed && !this.#hasEnded; }
  get readableEncoding() { return this.#encoding; }
  get readableEnded() { return this.#hasEnded; }
  get readableFlowing() { return this.#isFlowing; }
  get readableLength() { return this.#length; }
  get errored() { return this.#error; }
  get closed() { return this.#isClosed; }

  // Takes a Buffer, or null for the end.
  push(bytes) {
    if (this.destroyed || this.#hasAll) return false;
    this.#hasAll = bytes === null;
    this.#store(this.#encoding ? this.#decode(bytes) : bytes);
    this.#hasNews = true;
    this.#schedule();
    return true;
  }

  unshift(chunk) {
    const later = this.#takeAll();
    this.#store(this.#encoding ? chunk.toString(this.#encoding) : Buffer.from(chunk));
    for (const each of later) this.#store(each);
    this.#schedule();
  }

  setEncoding(encoding) {
    this.#encoding = encodingOf(encoding ?? undefined);
    for (const chunk of this.#takeAll()) this.#store(typeof chunk === 'string' ? chunk : this.#decode(chunk));
    if (this.#hasAll) this.#store(this.#decode(null));
    return this;
  }

  read(size) {
    const count = Math.min(size ?? Infinity, this.#length);
    this.#wasReadAtEnd = this.#hasAll;
    this.#schedule();
    if (this.destroyed || !(count > 0) || (size > count && !this.#hasAll)) return null;
    const chunks = this.#takeAll();
    const all = chunks.length === 1 ? chunks[0] : this.#encoding ? chunks.join('') : Buffer.concat(chunks);
    const taken = all.slice(0, count);
    this.#store(all.slice(count));
    this.emit('data', taken);
    return taken;
  }

  on(type, listener) {
    super.on(type, listener);
    if (type === 'data' && this.#isFlowing !== false) this.resume();
    if (type === 'readable') {
      this.#isFlowing = false;
      this.#hasNews = true;
      this.#schedule();
    }
    return this;
  }

  removeListener(type, listener) {
    super.removeListener(type, listener);
    if (type === 'readable' && this.listenerCount(type) === 0) this.#isFlowing = this.listenerCount('data') > 0 || null;
    this.#schedule();
    return this;
  }

  off(type, listener) { return this.removeListener(type, listener); }
  addListener(type, listener) { return this.on(type, listener); }
  isPaused() { return this.#isFlowing === false; }

  pause() {
    this.#isFlowing = false;
    return this;
  }

  resume() {
    this.#isFlowing = this.listenerCount('readable') === 0;
    this.#schedule();
    return this;
  }

  pipe(destination, options) {
    const write = chunk => destination.write(chunk) === false && this.pause();
    const end = () => options?.end === false || destination.end();
    const resume = () => this.resume();
    const unpipe = () => this.unpipe(destination);
    this.#pipes.set(destination, () => {
      this.off('data', write).off('end', end);
      destination.removeListener('drain', resume).removeListener('close', unpipe).emit('unpipe', this);
    });
    destination.on('drain', resume).on('close', unpipe).emit('pipe', this);
    if (this.#hasEnded) queueMicrotask(end);
    this.on('data', write).once('end', end).resume();
    return destination;
  }

  unpipe(destination) {
    for (const each of destination ? [destination] : Array.from(this.#pipes.keys())) {
      const undo = this.#pipes.get(each);
      this.#pipes.delete(each);
      undo?.();
    }
    return this.#pipes.size === 0 ? this.pause() : this;
  }

  // As with Node's responses, an error that nobody listens for is dropped.
  destroy(error) {
    if (this.destroyed) return this;
    this.destroyed = true;
    this.#error = error ?? null;
    this.#takeAll();
    queueMicrotask(() => {
      if (error && this.listenerCount('error') > 0) this.emit('error', error);
      this.#isClosed = true;
      this.emit('close');
    });
    return this;
  }

  async toArray() {
    const chunks = [];
    for await (const chunk of this) chunks.push(chunk);
    return chunks;
  }

  async *[Symbol.asyncIterator]() {
    let wake = null;
    this.on('readable', () => wake?.()).on('close', () => wake?.());
    try {
      while (!this.destroyed) {
        const chunk = this.read();
        if (chunk === null) await new Promise(resolve => { wake = resolve; });
        else yield chunk;
      }
      if (!this.#hasEnded) throw this.#error ?? coded(Error, 'ERR_STREAM_PREMATURE_CLOSE', 'Premature close');
    } finally {
      this.destroy();
    }
  }

  #store(chunk) {
    if (!chunk?.length) return;
    this.#chunks.push(chunk);
    this.#length += chunk.length;
  }

  #takeAll() {
    this.#length = 0;
    return this.#chunks.takeAll();
  }

  // Null gives what was held back.
  #decode(bytes) {
    const all = this.#undecoded?.length ? Buffer.concat(bytes ? [this.#undecoded, bytes] : [this.#undecoded]) : bytes;
    if (all === null) return '';
    const end = all.length - (bytes ? unfinished(all, this.#encoding) : 0);
    this.#undecoded = Buffer.from(all.subarray(end));
    return all.toString(this.#encoding, 0, end);
  }

  #schedule() {
    if (this.#isScheduled || this.destroyed) return;
    this.#isScheduled = true;
    queueMicrotask(() => {
      this.#isScheduled = false;
      this.#deliver();
    });
  }

  #deliver() {
    const isReadable = this.#hasNews && !this.destroyed && (this.#length > 0 || this.#hasAll);
    this.#hasNews = false;
    if (isReadable) this.emit('readable');
    while (this.#isFlowing && this.#length > 0) {
      const chunk = this.#chunks.shift();
      this.#length -= chunk.length;
      this.emit('data', chunk);
    }

    // The end waits for a reader, who may be yet to listen for it.
    const hasReader = this.#isFlowing || this.#wasReadAtEnd || this.listenerCount('readable') > 0;
    if (!this.#hasAll || this.#length > 0 || this.destroyed || !hasReader) return;
    this.#hasEnded = true;
    this.emit('end');
    this.destroy();
  }
}

exports.Readable = Readable;
