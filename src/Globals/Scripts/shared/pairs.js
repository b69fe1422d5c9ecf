// Iteration for a class whose content is a list of pairs. An iterator sees what is changed while it runs.
const { checkFunction, coded } = require('shared/errors');

const ITERATOR = Object.getPrototypeOf(Object.getPrototypeOf([].values()));

// Gives the class entries, keys, values, forEach and Symbol.iterator. pairsOf throws for anything but an instance.
exports.makeIterable = (Type, pairsOf) => {
  const kind = Object.create(ITERATOR, { [Symbol.toStringTag]: { value: `${Type.name} Iterator`, configurable: true } });

  function iterate(owner, pick) {
    let index = 0;
    pairsOf(owner);
    const next = () => {
      const pairs = pairsOf(owner);
      return index < pairs.length ? { value: pick(pairs[index++]), done: false } : { value: undefined, done: true };
    };
    return Object.create(kind, { next: { value: next, writable: true, configurable: true } });
  }

  const methods = {
    entries() { return iterate(this, pair => [pair[0], pair[1]]); },
    keys() { return iterate(this, pair => pair[0]); },
    values() { return iterate(this, pair => pair[1]); },

    forEach(callback, receiver = undefined) {
      checkFunction(callback, 'callback');
      for (const pair of iterate(this, each => each)) callback.call(receiver, pair[1], pair[0], this);
    },
  };
  methods[Symbol.iterator] = methods.entries;
  for (const key of Reflect.ownKeys(methods)) {
    Object.defineProperty(Type.prototype, key, { value: methods[key], writable: true, configurable: true });
  }
};

exports.needArguments = (given, count) => {
  if (given < count) throw coded(TypeError, 'ERR_MISSING_ARGS', `${count} ${count === 1 ? 'argument is' : 'arguments are'} required.`);
};
