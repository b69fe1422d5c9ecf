// WritableStream with its writer and controller.
const { tag } = require('shared/classes');
const { coded, illegalConstructor, wrongType } = require('shared/errors');
const { SinkState } = require('shared/sink-state');
const { checkObject, methodsOf, strategyOf } = require('shared/stream-arguments');
const { invalidState } = require('shared/stream-state');

const released = () => invalidState('The writer is not attached to a stream');
const locked = () => Promise.reject(invalidState('WritableStream is locked'));
let sinkOf;

class WritableStreamDefaultController {
  #state;
  #aborter;

  constructor(state, aborter) {
    if (!SinkState.is(state)) throw illegalConstructor();
    this.#state = state;
    this.#aborter = aborter;
  }

  get signal() { return this.#aborter.signal; }

  error(reason = undefined) { this.#state.fail(reason); }
}

class WritableStreamDefaultWriter {
  #state;

  constructor(stream) {
    this.#state = sinkOf(stream);
    if (!this.#state) throw wrongType('stream', 'a WritableStream', stream);
    this.#state.lock();
  }

  get closed() { return this.#state?.closed ?? Promise.reject(released()); }
  get ready() { return this.#state?.ready ?? Promise.reject(released()); }

  get desiredSize() {
    if (!this.#state) throw released();
    return this.#state.desiredSize;
  }

  write(chunk = undefined) { return this.#state?.write(chunk) ?? Promise.reject(released()); }
  close() { return this.#state?.close() ?? Promise.reject(released()); }
  abort(reason = undefined) { return this.#state?.abort(reason) ?? Promise.reject(released()); }

  releaseLock() {
    if (this.#state) this.#state.isLocked = false;
    this.#state = null;
  }
}

class WritableStream {
  #state;

  static {
    // Null for anything but a stream.
    sinkOf = value => typeof value === 'object' && value !== null && #state in value ? value.#state : null;
  }

  constructor(sink = {}, strategy = {}) {
    if (SinkState.is(sink)) {
      this.#state = sink;
      return;
    }

    if (checkObject(sink, 'sink').type !== undefined) throw coded(RangeError, 'ERR_INVALID_ARG_VALUE', 'A sink has no type.');
    const { start, write, close, abort } = methodsOf(sink ?? {}, 'sink', ['start', 'write', 'close', 'abort']);
    const aborter = new (require('web/abort').AbortController)();
    const signalAbort = reason => aborter.abort(reason);
    this.#state = new SinkState({ write: chunk => write(chunk, controller), close, abort, signalAbort }, strategyOf(strategy, 1));
    const controller = new WritableStreamDefaultController(this.#state, aborter);
    this.#state.start(start(controller));
  }

  get locked() { return this.#state.isLocked; }

  abort(reason = undefined) { return this.#state.isLocked ? locked() : this.#state.abort(reason); }
  close() { return this.#state.isLocked ? locked() : this.#state.close(); }
  getWriter() { return new WritableStreamDefaultWriter(this); }
}

tag(WritableStream);
tag(WritableStreamDefaultWriter);
tag(WritableStreamDefaultController);
module.exports = { WritableStream, sinkOf };
