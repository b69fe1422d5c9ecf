const { checkFunction, checkString, coded, refuse, wrongType } = require('shared/errors');
const { format, formatWithOptions, inspect } = require('shared/inspect');

const promisified = Symbol.for('nodejs.util.promisify.custom');

const define = (owner, key, value) => Object.defineProperty(owner, key, { value, writable: true, configurable: true });

// A timer takes its callback first.
function customOf(original) {
  if (original === setTimeout) return require('node/timers-promises').setTimeout;
  if (original === setImmediate) return require('node/timers-promises').setImmediate;
  return original[promisified];
}

function promisify(original) {
  const custom = customOf(checkFunction(original, 'original'));
  if (custom) return define(checkFunction(custom, 'util.promisify.custom'), promisified, custom);

  function wrapper(...values) {
    return new Promise((resolve, reject) => {
      Reflect.apply(original, this, [...values, (error, value) => error ? reject(error) : resolve(value)]);
    });
  }
  Object.defineProperties(wrapper, Object.getOwnPropertyDescriptors(original));
  return define(wrapper, promisified, wrapper);
}

promisify.custom = promisified;

// A callback could not tell a falsy reason from success.
const asError = reason => reason
  || Object.assign(coded(Error, 'ERR_FALSY_VALUE_REJECTION', 'The reason of a rejection was falsy.'), { reason });

function callbackify(original) {
  checkFunction(original, 'original');
  function wrapper(...values) {
    const callback = checkFunction(values.pop(), 'last');
    const finish = (...results) => queueMicrotask(() => Reflect.apply(callback, this, results));
    Reflect.apply(original, this, values).then(value => finish(null, value), reason => finish(asError(reason)));
  }
  Object.defineProperties(wrapper, Object.getOwnPropertyDescriptors(original));
  return Object.defineProperties(wrapper, { name: { value: `${original.name}Callbackified` }, length: { value: original.length + 1 } });
}

function inherits(Type, Parent) {
  if (Type === undefined || Type === null) throw wrongType('ctor', 'a function', Type);
  if (Parent?.prototype === undefined) throw wrongType('superCtor', 'a function with a prototype', Parent);
  define(Type, 'super_', Parent);
  Object.setPrototypeOf(Type.prototype, Parent.prototype);
}

// Node warns on its process's standard error, and there is none.
function deprecate(original) {
  function deprecated(...values) {
    return new.target ? Reflect.construct(original, values, new.target) : Reflect.apply(original, this, values);
  }
  if (original.prototype) deprecated.prototype = original.prototype;
  Object.defineProperty(deprecated, 'length', { value: original.length });
  return Object.setPrototypeOf(deprecated, original);
}

// There is no NODE_DEBUG to turn one on.
const debuglog = () => Object.assign(() => {}, { enabled: false });

// A command that ends in a bell or a terminator, a control sequence, or a choice of character set.
const stripVTControlCharacters = text => checkString(text, 'str')
  .replace(/\x1b\][^\x07\x1b\x9c]*(?:\x07|\x1b\\|\x9c)|(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b[()#]?[0-9A-Zc=><]/g, '');

module.exports = {
  format,
  formatWithOptions,
  inspect,
  promisify,
  callbackify,
  inherits,
  deprecate,
  debuglog,
  debug: debuglog,
  stripVTControlCharacters,
  TextEncoder,
  TextDecoder,

  // As in Node when its output is no terminal.
  styleText: (style, text) => checkString(text, 'text'),
  toUSVString: value => `${value}`.toWellFormed(),
  isArray: value => Array.isArray(value),
  _extend: (target, source) => typeof source === 'object' ? Object.assign(target, source) : target,
  isDeepStrictEqual: (one, other, skipsPrototypes) => require('shared/deep-equal').isDeepEqual(one, other, true, skipsPrototypes),
  get types() { return require('node/util-types'); },
};

refuse(module.exports, 'util', ['parseArgs', 'parseEnv', 'diff', 'getSystemErrorName', 'getSystemErrorMap', 'MIMEType', 'MIMEParams']);
