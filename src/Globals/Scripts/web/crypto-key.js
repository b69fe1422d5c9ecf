const { tag } = require('shared/classes');
const { illegalConstructor } = require('shared/errors');

const OWN = Symbol('own');

// A script gets copies of the algorithm and the usages, so changing them changes nothing that the key may do.
function copyOf(algorithm) {
  const copy = { ...algorithm };
  if (Object.hasOwn(copy, 'hash')) copy.hash = { ...copy.hash };
  if (Object.hasOwn(copy, 'publicExponent')) copy.publicExponent = new Uint8Array(copy.publicExponent);
  return copy;
}

class CryptoKey {
  #state;
  #algorithm;
  #usages;

  static {
    // Undefined for any other value.
    exports.stateOf = value => typeof value === 'object' && value !== null && #state in value ? value.#state : undefined;
  }

  constructor(key, state) {
    if (key !== OWN) throw illegalConstructor();
    this.#state = state;
  }

  get type() { return this.#state.material.type; }
  get extractable() { return this.#state.extractable; }
  get algorithm() { return this.#algorithm ??= copyOf(this.#state.algorithm); }
  get usages() { return this.#usages ??= [...this.#state.usages]; }
}

tag(CryptoKey);
exports.CryptoKey = CryptoKey;
exports.newCryptoKey = (material, algorithm, extractable, usages) => new CryptoKey(OWN, { material, algorithm, extractable, usages });
