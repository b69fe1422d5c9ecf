// What the web's ciphers and Node's have in common.
const native = require('native/crypto');
const { concat } = require('shared/encodings');

const BLOCK = 16;
const GCM_COUNTER_BITS = 32;

function pad(bytes) {
  const count = BLOCK - bytes.length % BLOCK;
  return concat([bytes, new Uint8Array(count).fill(count)]);
}

// Undefined if the padding is wrong.
function unpad(bytes) {
  const count = bytes.at(-1);
  let faults = count >= 1 && count <= BLOCK ? 0 : 1;
  for (let back = 1; back <= BLOCK; back++) faults |= back <= count ? bytes.at(-back) ^ count : 0;
  return faults === 0 ? bytes.slice(0, -count) : undefined;
}

class Gcm {
  #key;
  #start;

  constructor(key, iv) {
    this.#key = key;
    this.#start = native.gcmStart(key, iv);
  }

  // Encrypts or decrypts the bytes at a position of the message.
  mask(bytes, position = 0) {
    return native.aesCounter(this.#key, bytes, this.#start, GCM_COUNTER_BITS, BLOCK + position);
  }

  tag(additional, ciphertext, length) {
    return native.gcmTag(this.#key, this.#start, additional, ciphertext).slice(0, length);
  }

  accepts(additional, ciphertext, tag) {
    return native.equal(this.tag(additional, ciphertext, tag.length), tag);
  }
}

module.exports = { BLOCK, Gcm, pad, unpad };
