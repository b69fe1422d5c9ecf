// What each algorithm of crypto.subtle does. `read` takes its members from the script's object. Every other step gets those, the
// state of a CryptoKey and the data. The bytes that it gives fill their ArrayBuffer.
const native = require('native/crypto');
const { concat } = require('shared/encodings');
const { unsupported } = require('shared/errors');
const { HASHES, binary, bytesIn, hashIn, keyIn, refusal, required, whole, wholeIn } = require('web/subtle-arguments');

const GCM_TAG_BITS = [32, 64, 96, 104, 112, 120, 128];
const LEAST_GCM_IV_BYTES = 12;

const aes = () => require('shared/aes');
const hashOf = key => HASHES[key.algorithm.hash.name];
const optionalBytes = (value, name) => value === undefined ? new Uint8Array(0) : binary(value, name);
const noMembers = () => ({});

function fail(message) {
  throw refusal('OperationError', message);
}

const undecryptable = () => fail('The data cannot be decrypted with this key.');

const HMAC = {
  read: noMembers,
  sign: (_, key, data) => native.hmac(hashOf(key), key.material.bytes, data),
  verify: (_, key, data, signature) => native.equal(HMAC.sign(_, key, data), signature),
};

const publicKeySigner = read => ({
  read,
  sign: (method, key, data) => require('shared/signatures').sign(key.material, withHash(method, key), data),
  verify: (method, key, data, signature) => require('shared/signatures').verify(key.material, withHash(method, key), data, signature),
});

const withHash = (method, key) => key.material.kind === 'rsa' ? { ...method, hash: hashOf(key) } : method;

exports.SIGNERS = {
  __proto__: null,
  HMAC,
  'RSASSA-PKCS1-v1_5': publicKeySigner(() => ({ scheme: 'pkcs1' })),
  'RSA-PSS': publicKeySigner(given => ({ scheme: 'pss', saltLength: wholeIn(given, 'saltLength') })),
  'ECDSA': publicKeySigner(given => ({ scheme: 'ieee-p1363', hash: HASHES[hashIn(given)] })),
};

function blockIn(given, member) {
  const block = bytesIn(given, member);
  return block.length === aes().BLOCK ? block : fail(`The ${member} must have 16 bytes.`);
}

function count({ counter, bits }, key, data) {
  if (data.length / aes().BLOCK > 2 ** bits) fail('The counter would repeat.');
  return native.aesCounter(key.material.bytes, data, counter, bits, 0);
}

exports.CIPHERS = {
  __proto__: null,
  'AES-CBC': {
    read: given => blockIn(given, 'iv'),
    encrypt: (iv, key, data) => native.aesBlocks(key.material.bytes, aes().pad(data), true, iv),
    decrypt: (iv, key, data) => aes().unpad(native.aesBlocks(key.material.bytes, data, false, iv)) ?? undecryptable(),
  },
  'AES-CTR': {
    read(given) {
      const bits = wholeIn(given, 'length', 255);
      return bits >= 1 && bits <= 128 ? { counter: blockIn(given, 'counter'), bits } : fail('The length must be from 1 to 128.');
    },
    encrypt: count,
    decrypt: count,
  },
  'AES-GCM': {
    read(given) {
      const iv = bytesIn(given, 'iv');
      const bits = whole(given.tagLength ?? 128, 'tagLength', 255);
      if (iv.length < LEAST_GCM_IV_BYTES) fail(`The iv must have at least ${LEAST_GCM_IV_BYTES} bytes.`);
      if (!GCM_TAG_BITS.includes(bits)) fail(`The tagLength must be one of ${GCM_TAG_BITS.join(', ')}.`);
      return { iv, additional: optionalBytes(given.additionalData, 'additionalData'), tagSize: bits / 8 };
    },
    encrypt({ iv, additional, tagSize }, key, data) {
      const gcm = new (aes().Gcm)(key.material.bytes, iv);
      const ciphertext = gcm.mask(data);
      return concat([ciphertext, gcm.tag(additional, ciphertext, tagSize)]);
    },
    decrypt({ iv, additional, tagSize }, key, data) {
      const gcm = new (aes().Gcm)(key.material.bytes, iv);
      const ciphertext = data.subarray(0, -tagSize);
      const isAuthentic = data.length >= tagSize && gcm.accepts(additional, ciphertext, data.subarray(-tagSize));
      return isAuthentic ? gcm.mask(ciphertext) : undecryptable();
    },
  },
  'RSA-OAEP': {
    read(given) {
      if (optionalBytes(given.label, 'label').length > 0) throw unsupported('A label for RSA-OAEP');
    },
    encrypt: (_, key, data) => native.rsaEncrypt(key.material.bytes, key.material.format, data, hashOf(key)),
    decrypt: (_, key, data) => native.rsaDecrypt(key.material.bytes, key.material.format, data, hashOf(key)),
  },
};

exports.WRAPPERS = {
  __proto__: null,
  ...exports.CIPHERS,
  'AES-KW': {
    read: noMembers,
    encrypt: (_, key, data) => require('shared/key-wrap').wrap(key.material.bytes, data) ?? fail('AES-KW takes 16, 24, 32 … bytes.'),
    decrypt: (_, key, data) => require('shared/key-wrap').unwrap(key.material.bytes, data) ?? undecryptable(),
  },
};

const wholeBytes = bits => bits !== null && bits % 8 === 0 ? bits / 8 : fail('The length must be a multiple of 8.');

exports.DERIVERS = {
  __proto__: null,
  PBKDF2: {
    read: given => ({ hash: HASHES[hashIn(given)], salt: bytesIn(given, 'salt'), rounds: wholeIn(given, 'iterations') }),
    derive: ({ hash, salt, rounds }, key, bits) =>
      rounds === 0 ? fail('The iterations cannot be zero.') : native.pbkdf2(hash, key.material.bytes, salt, rounds, wholeBytes(bits)),
  },
  HKDF: {
    read: given => ({ hash: HASHES[hashIn(given)], salt: bytesIn(given, 'salt'), info: bytesIn(given, 'info') }),
    derive({ hash, salt, info }, key, bits) {
      if (bits > 255 * 8 * require('shared/digests').SIZES[hash]) fail('The length may be at most 255 times that of the hash.');
      return native.hkdf(hash, key.material.bytes, salt, info, wholeBytes(bits));
    },
  },
  ECDH: {
    read(given) {
      const other = keyIn(required(given, 'public'), 'public');
      if (other.material.type === 'public' && other.algorithm.name === 'ECDH') return other.material;
      throw refusal('InvalidAccessError', 'The member "public" must be a public key for ECDH.');
    },
    derive(other, key, bits) {
      if (other.curve !== key.material.curve) throw refusal('InvalidAccessError', 'The keys are on different curves.');
      const secret = require('shared/keys').agree(key.material, other);
      if (bits === null) return secret;
      if (bits > secret.length * 8) fail(`The length may be at most ${secret.length * 8}.`);
      const bytes = secret.slice(0, Math.ceil(bits / 8));
      if (bits % 8 !== 0) bytes[bytes.length - 1] &= 0xff00 >> bits % 8;
      return bytes;
    },
  },
};
