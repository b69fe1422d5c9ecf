// One message in each of AES's modes. `update` gives all the bytes that it can, as OpenSSL does, and `final` the rest.
const native = require('native/crypto');
const { BLOCK, Gcm, pad, unpad } = require('shared/aes');
const { Collected } = require('shared/collected');
const { concat } = require('shared/encodings');
const { coded } = require('shared/errors');

const nothing = () => new Uint8Array(0);

// CBC, or with no IV, ECB.
exports.BlockMode = class BlockMode {
  pads = true;
  #key;
  #iv;
  #encrypts;
  #waiting = nothing();

  constructor(key, iv, encrypts) {
    this.#key = key;
    this.#iv = iv.length > 0 ? iv : undefined;
    this.#encrypts = encrypts;
  }

  update(data) {
    const bytes = this.#waiting.length > 0 ? concat([this.#waiting, data]) : data;

    // The last block may be the one with the padding.
    const kept = bytes.length % BLOCK || (this.pads && !this.#encrypts ? Math.min(bytes.length, BLOCK) : 0);
    this.#waiting = bytes.slice(bytes.length - kept);
    return this.#run(bytes.subarray(0, bytes.length - kept));
  }

  final() {
    const last = this.pads && this.#encrypts ? pad(this.#waiting) : this.#waiting;
    if (last.length !== BLOCK && (this.pads || last.length > 0)) {
      throw coded(Error, 'ERR_OSSL_WRONG_FINAL_BLOCK_LENGTH', 'wrong final block length');
    }
    const bytes = this.pads && !this.#encrypts ? unpad(this.#run(last)) : this.#run(last);
    if (bytes === undefined) throw coded(Error, 'ERR_OSSL_BAD_DECRYPT', 'bad decrypt');
    return bytes;
  }

  #run(blocks) {
    if (blocks.length === 0) return nothing();
    const result = native.aesBlocks(this.#key, blocks, this.#encrypts, this.#iv);
    this.#iv &&= (this.#encrypts ? result : blocks).slice(-BLOCK);
    return result;
  }
};

exports.CounterMode = class CounterMode {
  #key;
  #iv;
  #position = 0;

  constructor(key, iv) {
    this.#key = key;
    this.#iv = iv;
  }

  update(data) {
    const result = native.aesCounter(this.#key, data, this.#iv, BLOCK * 8, this.#position);
    this.#position += data.length;
    return result;
  }

  final() {
    return nothing();
  }
};

// The tag is worked out at the end, so it keeps the ciphertext until then.
exports.GcmMode = class GcmMode {
  additional = new Collected();
  ciphertext = new Collected();
  tag;
  #gcm;
  #encrypts;

  constructor(key, iv, encrypts, tagLength) {
    this.#gcm = new Gcm(key, iv);
    this.#encrypts = encrypts;
    this.tagLength = tagLength;
  }

  update(data) {
    const result = this.#gcm.mask(data, this.ciphertext.bytes.length);
    this.ciphertext.add(this.#encrypts ? result : data);
    return result;
  }

  final() {
    const { additional, ciphertext } = this;
    this.ciphertext = undefined;
    if (this.#encrypts) {
      this.tag = this.#gcm.tag(additional.bytes, ciphertext.bytes, this.tagLength);
    } else if (this.tag === undefined || !this.#gcm.accepts(additional.bytes, ciphertext.bytes, this.tag)) {
      throw new Error('Unsupported state or unable to authenticate data');
    }
    return nothing();
  }
};
