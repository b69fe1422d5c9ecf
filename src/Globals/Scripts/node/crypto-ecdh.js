const native = require('native/crypto');
const { returnOrAnswer } = require('shared/callbacks');
const { tag } = require('shared/classes');
const { bytesOf } = require('shared/encodings');
const { coded, unsupported } = require('shared/errors');
const { agree, failingAs, fitted, fromPoint, numbersOf, toPoint } = require('shared/keys');
const { output } = require('node/crypto-arguments');
const { curveNamed, pairKeyOf } = require('node/crypto-keys');

class ECDH {
  #curve;
  #material;

  constructor(curve) {
    this.#curve = curveNamed(curve, 'curve');
  }

  get #key() {
    if (this.#material === undefined) throw coded(Error, 'ERR_CRYPTO_OPERATION_FAILED', 'There is no key yet.');
    return this.#material;
  }

  generateKeys(encoding, format) {
    this.#material = native.generateEc(this.#curve);
    return this.getPublicKey(encoding, format);
  }

  getPublicKey(encoding, format = 'uncompressed') {
    if (format !== 'uncompressed') throw unsupported('A point that is not uncompressed');
    return output(toPoint(this.#key), encoding);
  }

  // Node drops leading zeros.
  getPrivateKey(encoding) {
    const { d } = numbersOf(this.#key);
    return output(d.slice(d.findIndex(byte => byte !== 0)), encoding);
  }

  setPrivateKey(key, encoding) {
    const number = fitted(bytesOf(key, 'key', encoding), this.#curve);
    const invalid = () => coded(RangeError, 'ERR_CRYPTO_INVALID_KEYTYPE', 'Private key is not valid for specified curve.');
    this.#material = failingAs(invalid, () => native.ecKey(this.#curve, undefined, undefined, number));
    return this;
  }

  computeSecret(key, inputEncoding, outputEncoding) {
    const invalid = () => coded(Error, 'ERR_CRYPTO_ECDH_INVALID_PUBLIC_KEY', 'Public key is not valid for specified curve');
    const other = failingAs(invalid, () => fromPoint(bytesOf(key, 'key', inputEncoding), this.#curve));
    return output(agree(this.#key, other), outputEncoding);
  }
}

function diffieHellman({ privateKey, publicKey }, callback) {
  const own = pairKeyOf(privateKey, true);
  const other = pairKeyOf(publicKey, false);
  if (own.kind !== 'ec' || own.curve !== other.curve) throw coded(Error, 'ERR_CRYPTO_INCOMPATIBLE_KEY', 'Both keys must be on one curve.');
  return returnOrAnswer(callback, () => output(agree(own, other)));
}

tag(ECDH);
module.exports = { ECDH, diffieHellman, createECDH: curve => new ECDH(curve) };
