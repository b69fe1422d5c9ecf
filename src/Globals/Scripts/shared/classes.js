// What the web's classes have in common.
const native = require('native/classes');

// Names the class for logs, for results and for Object.prototype.toString, which is how libraries tell a URL or a FormData.
exports.tag = (Type, name = Type.name) => {
  Object.defineProperty(Type.prototype, Symbol.toStringTag, { value: name, configurable: true });
  native.register(Type.prototype, name);
};

// Gives a class and its instances constants, such as Event.NONE.
exports.constants = (Type, values) => {
  for (const name of Object.keys(values)) {
    const constant = { value: values[name], enumerable: true };
    Object.defineProperty(Type, name, constant);
    Object.defineProperty(Type.prototype, name, constant);
  }
};

// What a log shows of an instance: its entries, or else what its class's getters give.
exports.contentOf = (instance, prototype) => {
  const content = {};
  try {
    if (Object.hasOwn(prototype, 'entries')) return Array.from(prototype.entries.call(instance));
    for (const name of Object.getOwnPropertyNames(prototype)) {
      const { get } = Object.getOwnPropertyDescriptor(prototype, name);
      if (get) content[name] = get.call(instance);
    }
  } catch {
    // It only inherits from the prototype, and holds nothing.
  }
  return content;
};
