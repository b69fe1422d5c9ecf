const native = require('native/crypto');
const { tag } = require('shared/classes');
const { decode } = require('shared/encodings');
const { coded, wrongType, wrongValue } = require('shared/errors');
const { exponentOf, toJwk } = require('shared/keys');
const { stateOf } = require('web/crypto-key');
const { output } = require('node/crypto-arguments');

const OWN = Symbol('own');

// OpenSSL's name for each curve of a JWK.
const CURVES = { __proto__: null, 'P-256': 'prime256v1', 'P-384': 'secp384r1', 'P-521': 'secp521r1', 'secp256k1': 'secp256k1' };

let ownMaterialOf;

class KeyObject {
  #material;

  static {
    ownMaterialOf = value => typeof value === 'object' && value !== null && #material in value ? value.#material : undefined;
  }

  constructor(key, material) {
    if (key !== OWN) throw coded(TypeError, 'ERR_INVALID_ARG_VALUE', 'Use createSecretKey, createPublicKey or createPrivateKey.');
    this.#material = material;
  }

  static from(cryptoKey) {
    const state = stateOf(cryptoKey);
    if (state === undefined) throw wrongType('key', 'a CryptoKey', cryptoKey);
    return new KeyObject(OWN, state.material);
  }

  get type() { return this.#material.type; }
  get symmetricKeySize() { return this.type === 'secret' ? this.#material.bytes.length : undefined; }
  get asymmetricKeyType() { return this.#material.kind; }

  get asymmetricKeyDetails() {
    const { kind, curve, bits } = this.#material;
    if (kind !== 'rsa') return kind && { namedCurve: CURVES[curve] };
    return { modulusLength: bits, publicExponent: BigInt(`0x${decode(exponentOf(this.#material), 'hex')}`) };
  }

  equals(other) {
    const material = ownMaterialOf(other);
    if (material === undefined) throw wrongType('otherKeyObject', 'a KeyObject', other);
    return material.type === this.#material.type && native.equal(material.bytes, this.#material.bytes);
  }

  export(options) {
    const material = this.#material;
    if (material.type !== 'secret') return require('node/crypto-key-formats').writeKey(material, options);
    if (options !== undefined && typeof options !== 'object') throw wrongType('options', 'an object', options);
    const format = options?.format ?? 'buffer';
    if (format !== 'buffer' && format !== 'jwk') throw wrongValue('options.format', "'buffer' or 'jwk'", format);
    return format === 'jwk' ? toJwk(material) : output(new Uint8Array(material.bytes));
  }

  toCryptoKey(algorithm, extractable, keyUsages) {
    const { format = 'raw', bytes } = this.#material;
    return require('web/subtle-keys').importKey(format, bytes, algorithm, extractable, keyUsages);
  }
}

tag(KeyObject);

module.exports = {
  CURVES,
  KeyObject,
  newKeyObject: material => new KeyObject(OWN, material),

  // Takes a KeyObject or a CryptoKey, and gives undefined for any other value.
  materialOf: value => ownMaterialOf(value) ?? stateOf(value)?.material,

  wrongKeyType: ({ type }, expected) =>
    coded(TypeError, 'ERR_CRYPTO_INVALID_KEY_OBJECT_TYPE', `Invalid key object type ${type}, expected ${expected}.`),
};
