// A stream of node:zlib. It keeps what is written, and does all its work at the end.
const { tag } = require('shared/classes');
const { Collected } = require('shared/collected');
const { bytesOf } = require('shared/encodings');
const { coded, unsupported } = require('shared/errors');
const { Readable } = require('shared/node-readable');

class ZlibStream extends Readable {
  #convert;

  // Null once it has ended.
  #input = new Collected();

  bytesWritten = 0;
  writableFinished = false;

  // Takes a function from all the input to a Buffer.
  constructor(convert) {
    super();
    this.#convert = convert;
  }

  get writable() { return !this.destroyed && !this.writableEnded; }
  get writableEnded() { return this.#input === null; }

  write(chunk, encoding, callback) {
    const bytes = bytesOf(chunk, 'chunk', typeof encoding === 'string' ? encoding : undefined);
    const done = typeof encoding === 'function' ? encoding : callback;
    if (this.writableEnded) this.destroy(coded(Error, 'ERR_STREAM_WRITE_AFTER_END', 'write after end'));
    if (this.destroyed) return false;
    this.#input.add(bytes);
    this.bytesWritten += bytes.length;
    if (typeof done === 'function') queueMicrotask(done);
    return true;
  }

  end(...given) {
    const done = given.find(value => typeof value === 'function');
    if (given[0] && given[0] !== done) this.write(given[0], typeof given[1] === 'string' ? given[1] : undefined);
    if (!this.writable) return this;
    const { bytes } = this.#input;
    this.#input = null;
    if (done) this.once('finish', done);
    queueMicrotask(() => this.#finish(bytes));
    return this;
  }

  // Unlike a response's, an error that nobody listens for fails the call.
  destroy(error) {
    if (error && !this.destroyed) {
      const isUnheard = () => this.listenerCount('error') === 0 && this.listenerCount('readable') === 0;
      queueMicrotask(() => isUnheard() && this.emit('error', error));
    }
    return super.destroy(error);
  }

  close(callback) {
    if (callback) this.once('close', callback);
    this.destroy();
  }

  flush() { throw unsupported('Flushing a stream of zlib before its end'); }
  params() { throw unsupported('Changing the options of a stream of zlib'); }

  #finish(bytes) {
    if (this.destroyed) return;
    try {
      this.push(this.#convert(bytes));
    } catch (error) {
      this.destroy(error);
      return;
    }
    this.writableFinished = true;
    this.push(null);
    this.emit('finish');
  }
}

tag(ZlibStream);
exports.ZlibStream = ZlibStream;
