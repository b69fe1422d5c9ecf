const native = require('native/crypto');
const { tag } = require('shared/classes');
const { Collected } = require('shared/collected');
const { SIZES } = require('shared/digests');
const { findEncoding, isBinary } = require('shared/encodings');
const { coded, wrongType, wrongValue } = require('shared/errors');
const { dataOf, hashNamed, output, refuseStreaming, secretOf } = require('node/crypto-arguments');

const finalized = () => coded(Error, 'ERR_CRYPTO_HASH_FINALIZED', 'Digest already called');

// What both classes have of a stream: enough to write all the data, and then read the digest.
class Digester {
  #encoding;
  #isReadable = false;

  write(data, encoding) {
    this.update(data, encoding);
    return true;
  }

  end(data, encoding) {
    if (data !== undefined) this.update(data, encoding);
    this.#isReadable = true;
    return this;
  }

  setEncoding(encoding) {
    this.#encoding = encoding;
    return this;
  }

  read() {
    if (!this.#isReadable) return null;
    this.#isReadable = false;
    return this.digest(this.#encoding);
  }
}

class Hash extends Digester {
  #hash;
  #data = new Collected();

  constructor(algorithm, options) {
    super();
    this.#hash = hashNamed(algorithm, Error, 'ERR_OSSL_EVP_UNSUPPORTED');
    if ((options?.outputLength ?? SIZES[this.#hash]) !== SIZES[this.#hash]) {
      throw coded(Error, 'ERR_OSSL_EVP_NOT_XOF_OR_INVALID_LENGTH', 'This digest has a fixed length.');
    }
  }

  get #unfinished() {
    if (this.#data === undefined) throw finalized();
    return this.#data;
  }

  update(data, encoding) {
    this.#unfinished.add(dataOf(data, encoding));
    return this;
  }

  copy(options) {
    return new Hash(this.#hash, options).update(this.#unfinished.bytes);
  }

  digest(encoding) {
    const { bytes } = this.#unfinished;
    this.#data = undefined;
    return output(native.hash(this.#hash, bytes), encoding);
  }
}

class Hmac extends Digester {
  #hash;
  #key;
  #data = new Collected();

  constructor(algorithm, key, options) {
    super();
    this.#hash = hashNamed(algorithm);
    this.#key = new Uint8Array(secretOf(key, options?.encoding));
  }

  update(data, encoding) {
    if (this.#data === undefined) throw finalized();
    this.#data.add(dataOf(data, encoding));
    return this;
  }

  // In Node a second digest is empty.
  digest(encoding) {
    const data = this.#data;
    this.#data = undefined;
    return output(data === undefined ? new Uint8Array(0) : native.hmac(this.#hash, this.#key, data.bytes), encoding);
  }
}

function hash(algorithm, data, options = 'hex') {
  const encoding = typeof options === 'object' ? options?.outputEncoding ?? 'hex' : options;
  if (encoding !== 'buffer' && !findEncoding(encoding)) throw wrongValue('outputEncoding', 'an encoding', encoding);
  return new Hash(algorithm, typeof options === 'object' ? options : undefined).update(data).digest(encoding);
}

function timingSafeEqual(first, second) {
  if (!isBinary(first)) throw wrongType('buf1', 'an ArrayBuffer, a Buffer, a typed array or a DataView', first);
  if (!isBinary(second)) throw wrongType('buf2', 'an ArrayBuffer, a Buffer, a typed array or a DataView', second);
  if (first.byteLength === second.byteLength) return native.equal(first, second);
  throw coded(RangeError, 'ERR_CRYPTO_TIMING_SAFE_EQUAL_LENGTH', 'Input buffers must have the same byte length');
}

for (const Type of [Hash, Hmac]) {
  tag(Type);
  refuseStreaming(Type);
}

const createHash = (algorithm, options) => new Hash(algorithm, options);
const createHmac = (algorithm, key, options) => new Hmac(algorithm, key, options);

module.exports = { Hash, Hmac, createHash, createHmac, hash, timingSafeEqual, getHashes: () => Object.keys(SIZES) };
