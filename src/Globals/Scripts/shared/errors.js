// Errors with Node's codes, and the checks of arguments that throw them.
const MAX_SHOWN = 28;

function coded(Type, code, message) {
  const error = new Type(message);
  error.code = code;
  return error;
}

function shown(value) {
  if (typeof value === 'string') return `'${value.length > MAX_SHOWN ? value.slice(0, MAX_SHOWN) + '...' : value}'`;
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

const badType = message => coded(TypeError, 'ERR_INVALID_ARG_TYPE', message);
const badValue = message => coded(TypeError, 'ERR_INVALID_ARG_VALUE', message);
const illegalConstructor = () => coded(TypeError, 'ERR_ILLEGAL_CONSTRUCTOR', 'Illegal constructor');

function domException(message, name) {
  const { DOMException } = require('web/dom-exception');
  return new DOMException(message, name);
}

const wrongType = (name, expected, value) => badType(`The "${name}" argument must be ${expected}. Received ${shown(value)}`);

const wrongValue = (name, expected, value) => badValue(`The "${name}" argument must be ${expected}. Received ${shown(value)}`);

const outOfRange = (name, range, value) =>
  coded(RangeError, 'ERR_OUT_OF_RANGE', `The value of "${name}" is out of range. It must be ${range}. Received ${shown(value)}`);

// For what Node or the web has and this platform does not.
function unsupported(what) {
  const asker = require('native/caller').module();
  return coded(Error, 'ERR_NOT_SUPPORTED', `${what} is not supported here.${asker ? ` ${asker} needs it.` : ''}`);
}

// Gives a module functions that throw this. They are not listed among its keys.
function refuse(owner, moduleName, names) {
  for (const name of names) {
    const value = function () { throw unsupported(`${moduleName}.${name}`); };
    Object.defineProperty(owner, name, { value, writable: true, configurable: true });
  }
}

function checkString(value, name) {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
  return value;
}

function checkFunction(value, name) {
  if (typeof value !== 'function') throw wrongType(name, 'a function', value);
  return value;
}

function checkInteger(value, name, least = 0, most = Number.MAX_SAFE_INTEGER) {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  if (!Number.isInteger(value)) throw outOfRange(name, 'an integer', value);
  if (value < least || value > most) throw outOfRange(name, `>= ${least} and <= ${most}`, value);
  return value;
}

module.exports = {
  coded, shown, badType, badValue, illegalConstructor, domException, wrongType, wrongValue, outOfRange, unsupported, refuse,
  checkString, checkFunction, checkInteger,
};
