// EventEmitter is a function with its state in _events, because packages inherit from it by hand and read that.
const { checkFunction, checkInteger, coded, shown } = require('shared/errors');

function EventEmitter() {
  if (!Object.hasOwn(this, '_events')) this._events = Object.create(null);
}

// In _events, a type has one function or an array of several.
function listenersOf(emitter, type) {
  const found = emitter._events?.[type];
  return found === undefined ? [] : typeof found === 'function' ? [found] : found;
}

// The array is replaced and never changed, so an emit that is under way does not notice.
function store(emitter, type, listeners) {
  emitter._events ??= Object.create(null);
  if (listeners.length === 0) delete emitter._events[type];
  else emitter._events[type] = listeners.length === 1 ? listeners[0] : listeners;
}

function add(emitter, type, listener, isFirst) {
  checkFunction(listener, 'listener');
  if (emitter._events?.newListener) emitter.emit('newListener', type, listener.listener ?? listener);
  const others = listenersOf(emitter, type);
  store(emitter, type, isFirst ? [listener].concat(others) : others.concat(listener));
  return emitter;
}

function onlyOnce(emitter, type, listener) {
  let hasRun = false;
  function wrapper(...values) {
    if (hasRun) return undefined;
    hasRun = true;
    emitter.removeListener(type, wrapper);
    return Reflect.apply(listener, emitter, values);
  }
  wrapper.listener = checkFunction(listener, 'listener');
  return wrapper;
}

const unhandled = error => error instanceof Error
  ? error
  : Object.assign(coded(Error, 'ERR_UNHANDLED_ERROR', `Unhandled error. (${shown(error)})`), { context: error });

const errorMonitor = Symbol('events.errorMonitor');

Object.assign(EventEmitter.prototype, {
  addListener(type, listener) { return add(this, type, listener, false); },
  prependListener(type, listener) { return add(this, type, listener, true); },

  once(type, listener) {
    this.on(type, onlyOnce(this, type, listener));
    return this;
  },

  prependOnceListener(type, listener) {
    this.prependListener(type, onlyOnce(this, type, listener));
    return this;
  },

  emit(type, ...values) {
    if (type === 'error' && this._events?.[errorMonitor]) this.emit(errorMonitor, ...values);
    const listeners = listenersOf(this, type);
    if (type === 'error' && listeners.length === 0) throw unhandled(values[0]);
    for (let index = 0; index < listeners.length; index++) Reflect.apply(listeners[index], this, values);
    return listeners.length > 0;
  },

  removeListener(type, listener) {
    checkFunction(listener, 'listener');
    const listeners = listenersOf(this, type);
    const index = listeners.findLastIndex(each => each === listener || each.listener === listener);
    if (index < 0) return this;
    store(this, type, listeners.toSpliced(index, 1));
    if (this._events.removeListener) this.emit('removeListener', type, listeners[index].listener ?? listener);
    return this;
  },

  removeAllListeners(type) {
    const types = arguments.length > 0 ? [type] : this.eventNames().filter(each => each !== 'removeListener').concat('removeListener');
    for (const each of types) {
      if (this._events?.removeListener) for (const listener of listenersOf(this, each).toReversed()) this.removeListener(each, listener);
      else store(this, each, []);
    }
    return this;
  },

  listeners(type) { return listenersOf(this, type).map(each => each.listener ?? each); },
  rawListeners(type) { return listenersOf(this, type).slice(); },
  eventNames() { return Reflect.ownKeys(this._events ?? {}); },

  listenerCount(type, listener) {
    const listeners = listenersOf(this, type);
    return listener ? listeners.filter(each => each === listener || each.listener === listener).length : listeners.length;
  },

  // The number is kept, but passing it warns nobody.
  getMaxListeners() { return this._maxListeners ?? EventEmitter.defaultMaxListeners; },

  setMaxListeners(count) {
    this._maxListeners = count === Infinity ? count : checkInteger(count, 'n');
    return this;
  },
});

EventEmitter.prototype.on = EventEmitter.prototype.addListener;
EventEmitter.prototype.off = EventEmitter.prototype.removeListener;

module.exports = Object.assign(EventEmitter, require('node/events-promises'), {
  EventEmitter,
  errorMonitor,
  defaultMaxListeners: 10,
  listenerCount: (emitter, type) => emitter.listenerCount(type),
  getEventListeners: (emitter, type) => emitter.listeners(type),

  setMaxListeners(count, ...emitters) {
    if (emitters.length === 0) EventEmitter.defaultMaxListeners = count;
    for (const emitter of emitters) emitter.setMaxListeners?.(count);
  },
});
