const { tag } = require('shared/classes');
const { checkInteger, domException, illegalConstructor, wrongType } = require('shared/errors');
const { EventTarget, trustedEvent } = require('web/events');

const OWN = Symbol('own');
let abort;

class AbortSignal extends EventTarget {
  #isAborted = false;
  #reason;
  #handler;

  // The signals that AbortSignal.any made of this one.
  #followers = [];

  static {
    abort = (signal, reason = domException('This operation was aborted', 'AbortError')) => {
      for (const each of signal.#mark(reason, [])) each.dispatchEvent(trustedEvent('abort'));
      return signal;
    };
  }

  constructor(key) {
    if (key !== OWN) throw illegalConstructor();
    super();
  }

  static abort(reason) {
    return abort(new AbortSignal(OWN), reason);
  }

  static timeout(delay) {
    const signal = new AbortSignal(OWN);
    const expire = () => abort(signal, domException('The operation was aborted due to timeout', 'TimeoutError'));
    setTimeout(expire, checkInteger(delay, 'delay', 0, 2 ** 32 - 1));
    return signal;
  }

  static any(signals) {
    const sources = Array.from(signals, source => checkSignal(source, 'signals'));
    const signal = new AbortSignal(OWN);
    const aborted = sources.find(source => source.#isAborted);
    if (aborted) return abort(signal, aborted.#reason);
    for (const source of sources) source.#followers.push(signal);
    return signal;
  }

  get aborted() { return this.#isAborted; }
  get reason() { return this.#reason; }
  get onabort() { return this.#handler ?? null; }

  set onabort(handler) {
    if (this.#handler === undefined) this.addEventListener('abort', event => this.#handler?.call(this, event));
    this.#handler = typeof handler === 'function' ? handler : null;
  }

  throwIfAborted() {
    if (this.#isAborted) throw this.#reason;
  }

  // All followers are aborted before any listener runs.
  #mark(reason, marked) {
    if (this.#isAborted) return marked;
    this.#isAborted = true;
    this.#reason = reason;
    marked.push(this);
    for (const follower of this.#followers) follower.#mark(reason, marked);
    return marked;
  }
}

class AbortController {
  #signal = new AbortSignal(OWN);

  get signal() { return this.#signal; }

  abort(reason) {
    abort(this.#signal, reason);
  }
}

function checkSignal(value, name) {
  if (!(value instanceof AbortSignal)) throw wrongType(name, 'an AbortSignal', value);
  return value;
}

// What Node's modules throw, where the web's APIs throw the reason itself.
function abortError(signal) {
  const error = new Error('The operation was aborted', { cause: signal.reason });
  return Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

tag(AbortSignal);
tag(AbortController);
module.exports = { AbortController, AbortSignal, abortError, checkSignal };
