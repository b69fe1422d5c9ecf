// ReadableStream with its default reader and controller.
const { tag } = require('shared/classes');
const { illegalConstructor, unsupported, wrongType, wrongValue } = require('shared/errors');
const { checkObject, optionalFunction, strategyOf } = require('shared/stream-arguments');
const { StreamState, ended, invalidState } = require('shared/stream-state');

const released = () => Promise.reject(invalidState('The reader is not attached to a stream'));
let stateOf;

class ReadableStreamDefaultController {
  #state;
  #sizeOf;
  #takesBytes;

  constructor(state, sizeOf, takesBytes) {
    if (!StreamState.is(state)) throw illegalConstructor();
    this.#state = state;
    this.#sizeOf = takesBytes ? chunk => chunk.length : sizeOf;
    this.#takesBytes = takesBytes;
  }

  get desiredSize() { return this.#state.desiredSize; }

  enqueue(chunk = undefined) {
    if (this.#takesBytes && !ArrayBuffer.isView(chunk)) throw wrongType('chunk', 'a typed array or a DataView', chunk);
    this.#open().enqueue(this.#takesBytes ? new Uint8Array(require('shared/encodings').viewOf(chunk)) : chunk, this.#sizeOf);
  }

  close() { this.#open().close(); }
  error(reason = undefined) { this.#state.fail(reason); }

  #open() {
    if (!this.#state.isOpen) throw invalidState('Controller is already closed');
    return this.#state;
  }
}

class ReadableStreamDefaultReader {
  #state;
  #closed;

  constructor(stream) {
    this.#state = stateOf(stream);
    if (!this.#state) throw wrongType('stream', 'a ReadableStream', stream);
    this.#closed = this.#state.lock();
  }

  get closed() { return this.#closed; }

  read() { return this.#state?.read() ?? released(); }
  cancel(reason = undefined) { return this.#state?.cancel(reason) ?? released(); }

  releaseLock() {
    if (!this.#state) return;
    if (this.#state.status !== 'readable') this.#closed = released();
    this.#state.unlock();
    this.#state = null;
  }
}

// Each step waits for the one before it, and the lock is given back at the end.
function iterate(reader, preventCancel) {
  let last = Promise.resolve();
  let isOver = false;
  const inTurn = step => last = last.then(step, step);

  function finish() {
    isOver = true;
    reader.releaseLock();
  }

  const next = () => isOver ? ended() : reader.read().then(step => {
    if (step.done) finish();
    return step;
  }, error => {
    finish();
    throw error;
  });

  async function leave(value) {
    const cancelling = isOver || preventCancel ? null : reader.cancel(value);
    finish();
    await cancelling;
    return { done: true, value };
  }

  return {
    next: () => inTurn(next),
    return: value => inTurn(() => leave(value)),
    [Symbol.asyncIterator]() { return this; },
  };
}

class ReadableStream {
  #state;

  static {
    // Null for anything but a stream.
    stateOf = value => typeof value === 'object' && value !== null && #state in value ? value.#state : null;
  }

  constructor(source = {}, strategy = {}) {
    if (StreamState.is(source)) {
      this.#state = source;
      return;
    }

    if (source === null) throw wrongType('source', 'an object', source);
    const { start, pull, cancel, type, autoAllocateChunkSize } = checkObject(source, 'source');
    const takesBytes = type !== undefined;
    if (takesBytes && `${type}` !== 'bytes') throw wrongValue('source.type', "'bytes' or undefined", type);
    if (takesBytes && autoAllocateChunkSize !== undefined) throw unsupported('autoAllocateChunkSize');
    const { size, highWaterMark } = strategyOf(strategy, takesBytes ? 0 : 1);

    this.#state = new StreamState({
      pull: optionalFunction(pull, 'source.pull') && (() => pull.call(source, controller)),
      cancel: optionalFunction(cancel, 'source.cancel') && (reason => cancel.call(source, reason)),
    }, highWaterMark);
    const controller = new ReadableStreamDefaultController(this.#state, size, takesBytes);
    this.#state.start(optionalFunction(start, 'source.start')?.call(source, controller));
  }

  static from(iterable) { return require('shared/stream-sources').ofIterable(iterable); }

  get locked() { return this.#state.reader !== null; }

  cancel(reason = undefined) {
    return this.#state.reader ? Promise.reject(invalidState('ReadableStream is locked')) : this.#state.cancel(reason);
  }

  getReader(options = {}) {
    const { mode } = checkObject(options, 'options');
    if (mode === 'byob') throw unsupported("A reader with the mode 'byob'");
    if (mode !== undefined) throw wrongValue('options.mode', 'undefined', mode);
    return new ReadableStreamDefaultReader(this);
  }

  values(options = {}) {
    const preventCancel = Boolean(checkObject(options, 'options').preventCancel);
    return iterate(new ReadableStreamDefaultReader(this), preventCancel);
  }

  tee() {
    if (this.#state.reader) throw invalidState('ReadableStream is locked');
    return require('shared/stream-sources').tee(this, false);
  }

  pipeThrough(transform, options = {}) {
    const readable = transform?.readable;
    if (!stateOf(readable)) throw wrongType('transform.readable', 'a ReadableStream', readable);
    require('shared/stream-pipe').pipe(this.#state, transform.writable, options);
    return readable;
  }

  async pipeTo(destination, options = {}) {
    await require('shared/stream-pipe').pipe(this.#state, destination, options);
  }
}

const streamOver = state => new ReadableStream(state);

Object.defineProperty(ReadableStream.prototype, Symbol.asyncIterator, Object.getOwnPropertyDescriptor(ReadableStream.prototype, 'values'));
tag(ReadableStream);
tag(ReadableStreamDefaultReader);
tag(ReadableStreamDefaultController);
module.exports = { ReadableStream, stateOf, streamOver };
