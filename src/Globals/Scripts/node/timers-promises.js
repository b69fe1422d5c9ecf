const { wrongType } = require('shared/errors');

const wait = (delay = 1, value, options) => new Promise((resolve, reject) => {
  if (typeof delay !== 'number') throw wrongType('delay', 'a number', delay);
  const signal = options?.signal;
  if (signal === undefined) return setTimeout(resolve, delay, value);
  const { abortError, checkSignal } = require('web/abort');
  if (checkSignal(signal, 'options.signal').aborted) throw abortError(signal);
  const timer = setTimeout(() => {
    signal.removeEventListener('abort', cancel);
    resolve(value);
  }, delay);
  function cancel() {
    clearTimeout(timer);
    reject(abortError(signal));
  }
  return signal.addEventListener('abort', cancel, { once: true });
});

module.exports = {
  setTimeout: wait,
  setImmediate: (value, options) => wait(0, value, options),

  // Each wait starts when the next value is asked for.
  async *setInterval(delay, value, options) {
    for (;;) yield await wait(delay, value, options);
  },

  scheduler: { wait: (delay, options) => wait(delay, undefined, options), yield: () => wait(0) },
};
