const { tag } = require('shared/classes');
const { domException, illegalConstructor } = require('shared/errors');

const OWN = Symbol('own');
const MAX_RANDOM_BYTES = 65536;
const typeOfArray = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Uint8Array.prototype), Symbol.toStringTag).get;

// Packages look for this object as they load, so the natives wait until they are needed.
const fillRandom = bytes => require('native/crypto').fillRandom(bytes);

class Crypto {
  constructor(key) {
    if (key !== OWN) throw illegalConstructor();
  }

  get subtle() {
    return require('web/subtle').subtle;
  }

  getRandomValues(array) {
    const type = typeOfArray.call(array);
    const holdsIntegers = type !== undefined && !type.startsWith('Float');
    if (!holdsIntegers) throw domException('The data must be a typed array of integers', 'TypeMismatchError');
    if (array.byteLength > MAX_RANDOM_BYTES) throw domException('The requested length exceeds 65,536 bytes', 'QuotaExceededError');
    return fillRandom(array);
  }

  randomUUID() {
    const bytes = fillRandom(new Uint8Array(16));
    bytes[6] = bytes[6] & 0x0f | 0x40;
    bytes[8] = bytes[8] & 0x3f | 0x80;
    const hex = require('native/bytes').decode(bytes, 'hex');
    return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
  }
}

tag(Crypto);
module.exports = { Crypto, crypto: new Crypto(OWN) };
