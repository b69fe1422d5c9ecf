const native = require('native/values');

const BOXES = ['Number', 'String', 'Boolean', 'Symbol', 'BigInt'];
const TYPED_ARRAYS = ['Int8', 'Uint8', 'Uint8Clamped', 'Int16', 'Uint16', 'Int32', 'Uint32', 'Float16', 'Float32', 'Float64', 'BigInt64',
  'BigUint64'].map(element => `${element}Array`);

const is = (...kinds) => value => kinds.includes(native.kindOf(value));

// An instance of the platform's class of that name, or of one that extends it.
const isPlatform = name => value => native.kindOf(value) === 'Object' && native.classOf(value)?.[Symbol.toStringTag] === name;

module.exports = {
  isAnyArrayBuffer: is('ArrayBuffer'),
  isArgumentsObject: is('Arguments'),
  isArrayBufferView: is('DataView', ...TYPED_ARRAYS),
  isAsyncFunction: is('AsyncFunction', 'AsyncGeneratorFunction'),
  isBoxedPrimitive: is(...BOXES),
  isCryptoKey: isPlatform('CryptoKey'),
  isExternal: is(),
  isGeneratorFunction: is('GeneratorFunction', 'AsyncGeneratorFunction'),
  isGeneratorObject: is('Generator'),
  isKeyObject: isPlatform('KeyObject'),
  isMapIterator: is('Map Iterator'),
  isModuleNamespaceObject: is(),
  isNativeError: is('Error'),
  isSetIterator: is('Set Iterator'),
  isSharedArrayBuffer: is(),
  isTypedArray: is(...TYPED_ARRAYS),
};

for (const kind of BOXES) module.exports[`is${kind}Object`] = is(kind);
for (const kind of ['ArrayBuffer', 'DataView', 'Date', 'Map', 'Promise', 'Proxy', 'RegExp', 'Set', 'WeakMap', 'WeakSet', ...TYPED_ARRAYS]) {
  module.exports[`is${kind}`] = is(kind);
}
