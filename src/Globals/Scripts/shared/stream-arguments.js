// Checks what the constructors of streams take.
const { checkFunction, coded, wrongType } = require('shared/errors');

const optionalFunction = (value, name) => value === undefined ? value : checkFunction(value, name);

function checkObject(value, name) {
  if (typeof value !== 'object' && typeof value !== 'function') throw wrongType(name, 'an object', value);
  return value ?? {};
}

// For each name, a function that calls the owner's method, or does nothing if there is none.
function methodsOf(owner, ownerName, names) {
  const methods = { __proto__: null };
  for (const name of names) {
    const method = optionalFunction(owner[name], `${ownerName}.${name}`);
    methods[name] = (...values) => method && Reflect.apply(method, owner, values);
  }
  return methods;
}

function strategyOf(strategy, defaultMark) {
  const { size, highWaterMark = defaultMark } = checkObject(strategy, 'strategy');
  if (!(+highWaterMark >= 0)) throw coded(RangeError, 'ERR_INVALID_ARG_VALUE', 'The highWaterMark must be a number, and 0 or more.');
  return { highWaterMark: +highWaterMark, size: optionalFunction(size, 'strategy.size') };
}

module.exports = { optionalFunction, checkObject, methodsOf, strategyOf };
