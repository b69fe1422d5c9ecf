// events.once and events.on, for an EventEmitter or an EventTarget.

// Returns what undoes it.
function listen(source, type, listener) {
  const isEmitter = typeof source.on === 'function';
  source[isEmitter ? 'on' : 'addEventListener'](type, listener);
  return () => source[isEmitter ? 'removeListener' : 'removeEventListener'](type, listener);
}

function subscribe(source, type, signal, receive, fail) {
  const aborted = () => require('web/abort').abortError(signal);
  if (signal?.aborted) throw aborted();
  const stops = [listen(source, type, (...values) => receive(values))];
  if (type !== 'error' && typeof source.on === 'function') stops.push(listen(source, 'error', fail));
  if (signal) stops.push(listen(signal, 'abort', () => fail(aborted())));
  return () => stops.forEach(stop => stop());
}

exports.once = (source, type, options) => new Promise((resolve, reject) => {
  const thenStop = settle => value => {
    stop();
    settle(value);
  };
  const stop = subscribe(source, type, options?.signal, thenStop(resolve), thenStop(reject));
});

exports.on = (source, type, options) => {
  const pending = [];
  let wake;
  const add = entry => {
    pending.push(entry);
    wake?.();
  };
  const stop = subscribe(source, type, options?.signal, values => add({ values }), error => add({ error }));
  const closers = (options?.close ?? []).map(name => listen(source, name, () => add({ isEnd: true })));
  return (async function* () {
    try {
      for (;;) {
        if (pending.length === 0) await new Promise(resolve => { wake = resolve; });
        const entry = pending.shift();
        if (entry.isEnd) return;
        if (!entry.values) throw entry.error;
        yield entry.values;
      }
    } finally {
      closers.concat(stop).forEach(undo => undo());
    }
  })();
};
