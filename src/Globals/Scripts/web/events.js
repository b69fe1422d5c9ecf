// Event and EventTarget. As in Node, there is no tree for an event to travel through.
const { constants, tag } = require('shared/classes');
const { coded, wrongType } = require('shared/errors');

let stateOf;

class Event {
  #state;

  static {
    stateOf = event => typeof event === 'object' && event !== null && #state in event ? event.#state : undefined;
  }

  constructor(type, options) {
    if (arguments.length === 0) throw coded(TypeError, 'ERR_MISSING_ARGS', 'The "type" argument must be specified');
    this.#state = {
      type: `${type}`,
      bubbles: Boolean(options?.bubbles),
      cancelable: Boolean(options?.cancelable),
      composed: Boolean(options?.composed),
      timeStamp: require('web/performance').performance.now(),
      target: null,
      isDispatching: false,
      isPrevented: false,
      isStopped: false,
      isTrusted: false,
    };
  }

  get type() { return this.#state.type; }
  get bubbles() { return this.#state.bubbles; }
  get cancelable() { return this.#state.cancelable; }
  get composed() { return this.#state.composed; }
  get timeStamp() { return this.#state.timeStamp; }
  get isTrusted() { return this.#state.isTrusted; }
  get defaultPrevented() { return this.#state.isPrevented; }
  get target() { return this.#state.target; }
  get currentTarget() { return this.#state.isDispatching ? this.#state.target : null; }
  get eventPhase() { return this.#state.isDispatching ? Event.AT_TARGET : Event.NONE; }

  composedPath() { return this.#state.isDispatching ? [this.#state.target] : []; }
  preventDefault() { this.#state.isPrevented = this.#state.cancelable; }
  stopImmediatePropagation() { this.#state.isStopped = true; }

  // An event has no other target to be kept from.
  stopPropagation() {}
}

class CustomEvent extends Event {
  #detail;

  constructor(...given) {
    super(...given);
    this.#detail = given[1]?.detail ?? null;
  }

  get detail() { return this.#detail; }
}

const isCapturing = options => Boolean(typeof options === 'object' ? options?.capture : options);

// A listener's error is nobody's to catch, so it fails the call as one in a timer does.
function notify(callback, target, event) {
  try {
    const result = typeof callback === 'function' ? callback.call(target, event) : callback.handleEvent?.(event);
    if (result instanceof Promise) result.catch(fail);
  } catch (error) {
    fail(error);
  }
}

const fail = error => queueMicrotask(() => { throw error; });

class EventTarget {
  // For each type, a set of listeners.
  #listeners = new Map();

  addEventListener(type, callback, options) {
    if (callback === null || callback === undefined) return;
    if (typeof callback !== 'function' && typeof callback !== 'object') throw wrongType('listener', 'a function', callback);
    const name = `${type}`;
    const capture = isCapturing(options);
    if (options?.signal?.aborted || this.#find(name, callback, capture)) return;
    if (!this.#listeners.has(name)) this.#listeners.set(name, new Set());
    this.#listeners.get(name).add({ callback, capture, once: Boolean(options?.once) });
    options?.signal?.addEventListener('abort', () => this.removeEventListener(name, callback, capture), { once: true });
  }

  removeEventListener(type, callback, options) {
    const name = `${type}`;
    this.#listeners.get(name)?.delete(this.#find(name, callback, isCapturing(options)));
  }

  dispatchEvent(event) {
    const state = stateOf(event);
    if (state === undefined) throw wrongType('event', 'an Event', event);
    if (state.isDispatching) throw coded(Error, 'ERR_EVENT_RECURSION', `The event "${state.type}" is already being dispatched`);
    const listeners = this.#listeners.get(state.type) ?? new Set();
    Object.assign(state, { target: this, isDispatching: true });
    for (const listener of Array.from(listeners)) {
      if (state.isStopped) break;
      if (!listeners.has(listener)) continue;
      if (listener.once) listeners.delete(listener);
      notify(listener.callback, this, event);
    }
    Object.assign(state, { isDispatching: false, isStopped: false });
    return !state.isPrevented;
  }

  #find(type, callback, capture) {
    return this.#listeners.get(type)?.values().find(listener => listener.callback === callback && listener.capture === capture);
  }
}

function trustedEvent(type) {
  const event = new Event(type);
  stateOf(event).isTrusted = true;
  return event;
}

tag(Event);
tag(CustomEvent);
tag(EventTarget);
constants(Event, { NONE: 0, CAPTURING_PHASE: 1, AT_TARGET: 2, BUBBLING_PHASE: 3 });
module.exports = { CustomEvent, Event, EventTarget, trustedEvent };
