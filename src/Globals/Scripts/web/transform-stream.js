// TransformStream and its controller. A chunk is transformed only when the readable side wants one.
const { tag } = require('shared/classes');
const { coded, illegalConstructor } = require('shared/errors');
const { SinkState } = require('shared/sink-state');
const { checkObject, methodsOf, strategyOf } = require('shared/stream-arguments');
const { StreamState, invalidState } = require('shared/stream-state');
const { streamOver } = require('web/readable-stream');
const { WritableStream } = require('web/writable-stream');

// The states of both sides.
class Sides {
  input;
  output;
  sizeOf;

  // While a chunk waits for the readable side, the resolvers of that wait.
  #demand = null;

  static is(value) { return typeof value === 'object' && value !== null && #demand in value; }

  async waitForDemand() {
    if (this.output.isOpen && !this.output.wantsChunk) await (this.#demand = Promise.withResolvers()).promise;
    if (this.input.status === 'errored') throw this.input.error;
  }

  wake() {
    this.#demand?.resolve();
    this.#demand = null;
  }

  failInput(error) {
    this.input.fail(error);
    this.wake();
  }

  // A transformer's error ends both sides.
  async run(step) {
    try {
      await step();
    } catch (error) {
      this.output.fail(error);
      this.failInput(error);
      throw error;
    }
  }
}

class TransformStreamDefaultController {
  #sides;

  constructor(sides) {
    if (!Sides.is(sides)) throw illegalConstructor();
    this.#sides = sides;
  }

  get desiredSize() { return this.#sides.output.desiredSize; }

  enqueue(chunk = undefined) {
    if (!this.#sides.output.isOpen) throw invalidState('The readable side is closed');
    this.#sides.output.enqueue(chunk, this.#sides.sizeOf);
  }

  error(reason = undefined) {
    this.#sides.output.fail(reason);
    this.#sides.failInput(reason);
  }

  terminate() {
    if (this.#sides.output.isOpen) this.#sides.output.close();
    this.#sides.failInput(invalidState('TransformStream has been terminated'));
  }
}

function connect(transformer, writableStrategy, readableStrategy) {
  const { start, transform, flush, cancel } = methodsOf(transformer, 'transformer', ['start', 'transform', 'flush', 'cancel']);
  const sides = new Sides();
  const controller = new TransformStreamDefaultController(sides);
  const convert = transformer.transform === undefined ? chunk => controller.enqueue(chunk) : transform;

  sides.input = new SinkState({
    async write(chunk) {
      await sides.waitForDemand();
      await sides.run(() => convert(chunk, controller));
    },
    async close() {
      await sides.run(() => flush(controller));
      if (sides.output.isOpen) sides.output.close();
    },
    async abort(reason) {
      await sides.run(() => cancel(reason));
      sides.output.fail(reason);
    },
  }, writableStrategy);

  sides.sizeOf = readableStrategy.size;
  sides.output = new StreamState({
    pull: () => sides.wake(),
    async cancel(reason) {
      await sides.run(() => cancel(reason));
      sides.failInput(reason);
    },
  }, readableStrategy.highWaterMark);

  const started = start(controller);
  sides.input.start(started);
  sides.output.start(started);
  return sides;
}

class TransformStream {
  #readable;
  #writable;

  constructor(transformer = {}, writableStrategy = {}, readableStrategy = {}) {
    const { readableType, writableType } = checkObject(transformer, 'transformer');
    if ((readableType ?? writableType) !== undefined) throw coded(RangeError, 'ERR_INVALID_ARG_VALUE', 'A transformer has no types.');
    const { input, output } = connect(transformer ?? {}, strategyOf(writableStrategy, 1), strategyOf(readableStrategy, 0));
    this.#readable = streamOver(output);
    this.#writable = new WritableStream(input);
  }

  get readable() { return this.#readable; }
  get writable() { return this.#writable; }
}

tag(TransformStream);
tag(TransformStreamDefaultController);
exports.TransformStream = TransformStream;
