// pipeTo. Invariant: both streams are locked until it ends, and what it has read is written before either is closed or aborted.
const { wrongType } = require('shared/errors');
const { checkObject } = require('shared/stream-arguments');
const { invalidState } = require('shared/stream-state');

class Pipe {
  outcome = Promise.withResolvers();
  #source;
  #sink;
  #options;
  #isOver = false;
  #written = Promise.resolve();
  #onAbort = () => this.#fail(this.#options.signal.reason);

  constructor(source, sink, options) {
    this.#source = source;
    this.#sink = sink;
    this.#options = options;
    sink.lock();
    source.isDisturbed = true;
    source.lock().catch(error => this.#fail(error));
    sink.closed.catch(error => this.#fail(error));
    options.signal?.addEventListener('abort', this.#onAbort);
    if (options.signal?.aborted) this.#onAbort();
    else if (sink.isClosing) this.#fail(invalidState('The destination is closed'));
    else this.#copy().catch(error => this.#fail(error));
  }

  async #copy() {
    for (;;) {
      await this.#sink.ready;
      if (this.#isOver) return;
      const { done, value } = await this.#source.read();
      if (done) break;
      if (this.#isOver) return;
      this.#written = this.#sink.write(value);
    }
    await this.#written;
    this.#end(async () => {
      if (!this.#options.preventClose) await this.#sink.close();
    });
  }

  // A stream that has failed or closed by itself is left alone.
  #fail(error) {
    this.#end(async () => {
      const { preventAbort, preventCancel } = this.#options;
      await this.#written.catch(() => {});
      if (!preventAbort && !this.#sink.isClosing) await this.#sink.abort(error);
      if (!preventCancel && this.#source.status === 'readable') await this.#source.cancel(error);
      throw error;
    });
  }

  #end(lastSteps) {
    if (this.#isOver) return;
    this.#isOver = true;
    this.outcome.resolve(lastSteps().finally(() => {
      this.#source.unlock();
      this.#sink.isLocked = false;
      this.#options.signal?.removeEventListener('abort', this.#onAbort);
    }));
  }
}

// Takes the state of a ReadableStream. It throws for bad arguments, and otherwise gives a promise for the end.
exports.pipe = (source, destination, given) => {
  const sink = require('web/writable-stream').sinkOf(destination);
  if (!sink) throw wrongType('destination', 'a WritableStream', destination);
  const { preventAbort, preventCancel, preventClose, signal } = checkObject(given, 'options');
  if (signal !== undefined) require('web/abort').checkSignal(signal, 'options.signal');
  if (source.reader) throw invalidState('ReadableStream is locked');
  return new Pipe(source, sink, { preventAbort, preventCancel, preventClose, signal }).outcome.promise;
};
