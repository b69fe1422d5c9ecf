// Deep equality as Node's assert has it. Strict compares with Object.is, and looks at prototypes and symbols. Loose uses ==.
const native = require('native/values');
const bytes = require('native/bytes');

const BOXES = { __proto__: null, Number, String, Boolean, Symbol, BigInt };
const { propertyIsEnumerable, toString } = Object.prototype;

const isObject = value => typeof value === 'object' && value !== null;
const isLooselyEqual = (one, other) => one == other || (one !== one && other !== other);

// A proxy is compared by what it answers.
function kindOf(value) {
  const kind = native.kindOf(value);
  return kind !== 'Proxy' ? kind : Array.isArray(value) ? 'Array' : 'Object';
}

class Comparison {
  // For each object that is being compared, its partners. A pair that comes up inside itself is taken as equal.
  #open = new Map();
  #isStrict;
  #checksPrototypes;

  constructor(isStrict, skipsPrototypes) {
    this.#isStrict = isStrict;
    this.#checksPrototypes = isStrict && !skipsPrototypes;
  }

  values(one, other) {
    if (!isObject(one) || !isObject(other)) {
      return this.#isStrict ? Object.is(one, other) : !isObject(one) && !isObject(other) && isLooselyEqual(one, other);
    }
    if (one === other) return true;
    const kind = kindOf(one);
    if (kind !== kindOf(other) || toString.call(one) !== toString.call(other)) return false;
    if (this.#checksPrototypes && Object.getPrototypeOf(one) !== Object.getPrototypeOf(other)) return false;

    const partners = this.#open.get(one) ?? [];
    if (partners.includes(other)) return true;
    partners.push(other);
    this.#open.set(one, partners);
    const isEqual = this.#contents(kind, one, other) && this.#properties(one, other, this.#keysOf(one), this.#keysOf(other));
    partners.pop();
    if (partners.length === 0) this.#open.delete(one);
    return isEqual;
  }

  #contents(kind, one, other) {
    switch (kind) {
      case 'Object': return this.#platformState(one, other);
      case 'Array': return this.#arrays(one, other);
      case 'Date': return Object.is(Date.prototype.getTime.call(one), Date.prototype.getTime.call(other));
      case 'RegExp': return one.source === other.source && one.flags === other.flags && one.lastIndex === other.lastIndex;
      case 'Error': return this.#errors(one, other);
      case 'Set': return one.size === other.size && this.#collections(one, other, false);
      case 'Map': return one.size === other.size && this.#collections(one, other, true);
      case 'WeakMap': case 'WeakSet': case 'Promise': return false;
    }
    if (kind in BOXES) return Object.is(BOXES[kind].prototype.valueOf.call(one), BOXES[kind].prototype.valueOf.call(other));
    if (!this.#isStrict && kind.startsWith('Float')) return one.length === other.length && one.every((item, at) => item === other[at]);
    return kind === 'ArrayBuffer' || ArrayBuffer.isView(one) ? bytes.compare(one, other) === 0 : true;
  }

  // What such as a URL holds is in no property.
  #platformState(one, other) {
    const members = native.classOf(one);
    if (members === null) return true;
    if (members[Symbol.toStringTag] === 'KeyObject') return one.equals(other);
    if (members[Symbol.toStringTag] === 'CryptoKey') return false;
    const { contentOf } = require('shared/classes');
    return this.values(contentOf(one, members), contentOf(other, members));
  }

  #errors(one, other) {
    return Object.hasOwn(one, 'cause') === Object.hasOwn(other, 'cause')
      && ['name', 'message', 'cause', 'errors'].every(key => this.values(one[key], other[key]));
  }

  #arrays(one, other) {
    const { length } = one;
    if (length !== other.length) return false;
    for (let index = 0; index < length; index++) {
      const item = one[index];
      const otherItem = other[index];

      // An array with holes can be far longer than its elements are many.
      if ((item === undefined && !Object.hasOwn(one, index)) || (otherItem === undefined && !Object.hasOwn(other, index))) {
        const isLeft = key => !(key < index);
        return this.#properties(one, other, Object.keys(one).filter(isLeft), Object.keys(other).filter(isLeft));
      }
      if (!this.values(item, otherItem)) return false;
    }
    return true;
  }

  #keysOf(value) {
    const keys = native.otherKeys(value);
    return this.#isStrict ? keys : keys.filter(key => typeof key === 'string');
  }

  #properties(one, other, keys, otherKeys) {
    if (keys.length !== otherKeys.length) return false;
    for (const key of keys) {
      if (!propertyIsEnumerable.call(other, key) || !this.values(one[key], other[key])) return false;
    }
    return true;
  }

  // Entries with the same key are paired at once. Each of the rest needs an equal partner that no other has taken.
  #collections(one, other, isMap) {
    const paired = new Set();
    const unpaired = [];
    for (const key of one.keys()) {
      if (other.has(key) && (!isMap || this.values(one.get(key), other.get(key)))) paired.add(key);
      else if (this.#isStrict && !isObject(key)) return false;
      else unpaired.push(key);
    }

    const free = new Set(other.keys().filter(key => !paired.has(key)));
    return unpaired.every(key => {
      for (const partner of free) {
        if (this.values(key, partner) && (!isMap || this.values(one.get(key), other.get(partner)))) return free.delete(partner);
      }
      return false;
    });
  }
}

exports.isDeepEqual = (one, other, isStrict, skipsPrototypes) => new Comparison(isStrict, skipsPrototypes).values(one, other);
