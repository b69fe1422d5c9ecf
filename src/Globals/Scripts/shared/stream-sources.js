// The streams that the platform makes itself, and reading one whole.
const { coded } = require('shared/errors');
const { StreamState } = require('shared/stream-state');
const { stateOf, streamOver } = require('web/readable-stream');

const isObject = value => (typeof value === 'object' && value !== null) || typeof value === 'function';

function ofBytes(bytes, signal) {
  const state = new StreamState({
    pull() {
      if (signal?.aborted) throw signal.reason;
      if (bytes.length > 0) state.enqueue(bytes);
      state.close();
    },
  }, 0);
  return streamOver(state.start());
}

function ofIterable(iterable, convert = value => value) {
  const asyncMethod = iterable?.[Symbol.asyncIterator];
  const method = asyncMethod ?? iterable?.[Symbol.iterator];
  if (typeof method !== 'function') throw coded(TypeError, 'ERR_ARG_NOT_ITERABLE', 'The argument must be iterable.');
  const iterator = method.call(iterable);
  if (!isObject(iterator)) throw coded(TypeError, 'ERR_INVALID_STATE', 'The iterator must be an object.');
  const state = new StreamState({
    async pull() {
      const step = await iterator.next();
      if (!isObject(step)) throw coded(TypeError, 'ERR_INVALID_STATE', "The iterator's next must give an object.");
      const value = step.done ? undefined : convert(await step.value);
      if (!state.isOpen) return;
      if (step.done) state.close();
      else state.enqueue(value);
    },
    cancel: reason => iterator.return?.(reason),
  }, 0);
  return streamOver(state.start());
}

// An async iterable of text or binary data, as a stream of bytes.
function ofChunks(iterable) {
  const { bytesOf } = require('shared/encodings');
  return ofIterable(iterable, chunk => new Uint8Array(bytesOf(chunk, 'chunk')));
}

// Locks the stream, and gives one that has its chunks.
function relay(stream) {
  const source = stateOf(stream);
  source.lock();
  source.isDisturbed = true;
  const state = new StreamState({
    pull: () => source.read().then(({ done, value }) => state.isOpen && (done ? state.close() : state.enqueue(value))),
    cancel: reason => source.cancel(reason),
  }, 0);
  return streamOver(state.start());
}

// The source is cancelled once both branches are. With copiesBytes, a change to one branch's chunk does not show in the other.
function tee(stream, copiesBytes) {
  const source = stateOf(stream);
  const cancelled = Promise.withResolvers();
  const reasons = [];
  let cancellations = 0;
  let reading = null;

  function deliver({ done, value }) {
    reading = null;
    const second = copiesBytes && value instanceof Uint8Array ? new Uint8Array(value) : value;
    branches.forEach((branch, index) => branch.isOpen && (done ? branch.close() : branch.enqueue(index === 0 ? value : second)));
    if (done) cancelled.resolve();
  }

  function cancel(index, reason) {
    reasons[index] = reason;
    if (++cancellations === 2) cancelled.resolve(source.cancel(reasons));
    return cancelled.promise;
  }

  const pull = () => reading ??= source.read().then(deliver);
  const branches = [0, 1].map(index => new StreamState({ pull, cancel: reason => cancel(index, reason) }, 1));
  source.lock().then(() => cancellations < 2 && cancelled.resolve(), error => {
    for (const branch of branches) branch.fail(error);
    cancelled.resolve();
  });
  return branches.map(branch => streamOver(branch.start()));
}

// All the bytes of a stream, which stays locked. An abort cancels the stream.
async function drain(stream, signal) {
  const state = stateOf(stream);
  const cancel = () => state.cancel(signal.reason).catch(() => {});
  const chunks = [];
  state.lock();
  signal?.addEventListener('abort', cancel);
  try {
    for (let step = await state.read(); !step.done; step = await state.read()) {
      // Node sends text that a stream gives as a request's body, but does not read it.
      const chunk = signal !== undefined && typeof step.value === 'string' ? require('shared/encodings').encode(step.value) : step.value;
      if (!(chunk instanceof Uint8Array)) throw new TypeError('The stream of a body must give Uint8Arrays.');
      chunks.push(chunk);
    }
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
  return require('shared/encodings').concat(chunks);
}

module.exports = { ofBytes, ofIterable, ofChunks, relay, tee, drain };
