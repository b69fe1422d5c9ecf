const native = require('native/crypto');
const { tag } = require('shared/classes');
const { decode, encode } = require('shared/encodings');
const { illegalConstructor } = require('shared/errors');
const { HASHES, algorithmIn, binary, keyIn, refusal, usagesIn, whole } = require('web/subtle-arguments');

const OWN = Symbol('own');
const keys = () => require('web/subtle-keys');
const operations = () => require('web/subtle-operations');

// Does the work now, and gives the web's names to the natives' errors.
function promised(work) {
  try {
    return Promise.resolve(work());
  } catch (error) {
    if (error?.code === 'ERR_NOT_SUPPORTED') return Promise.reject(refusal('NotSupportedError', error.message));
    return Promise.reject(error?.code === 'ERR_CRYPTO_OPERATION_FAILED' ? refusal('OperationError', error.message) : error);
  }
}

// Finds the algorithm's steps in a table, and gives what they need: its members, and a key that is meant for this.
function prepare(table, algorithm, cryptoKey, usage) {
  const key = keyIn(cryptoKey, 'key');
  const { name, given } = algorithmIn(table, algorithm);
  const members = table[name].read(given);
  if (key.algorithm.name !== name) throw refusal('InvalidAccessError', `The key is for ${key.algorithm.name}, not for ${name}.`);
  if (!key.usages.includes(usage)) throw refusal('InvalidAccessError', `The key's usages do not include "${usage}".`);
  return (step, ...data) => table[name][step](members, key, ...data);
}

const cipher = (algorithm, key, usage) => prepare(operations().CIPHERS, algorithm, key, usage);
const wrapper = (algorithm, key, usage) => prepare(operations().WRAPPERS, algorithm, key, usage);
const signer = (algorithm, key, usage) => prepare(operations().SIGNERS, algorithm, key, usage);
const deriver = (algorithm, key, usage) => prepare(operations().DERIVERS, algorithm, key, usage);

function parseJwk(bytes) {
  try {
    return JSON.parse(decode(bytes, 'utf8'));
  } catch {
    throw refusal('DataError', 'The wrapped key is not a JWK.');
  }
}

class SubtleCrypto {
  constructor(key) {
    if (key !== OWN) throw illegalConstructor();
  }

  digest(algorithm, data) {
    return promised(() => native.hash(HASHES[algorithmIn(HASHES, algorithm).name], binary(data, 'data')).buffer);
  }

  encrypt(algorithm, key, data) {
    return promised(() => cipher(algorithm, key, 'encrypt')('encrypt', binary(data, 'data')).buffer);
  }

  decrypt(algorithm, key, data) {
    return promised(() => cipher(algorithm, key, 'decrypt')('decrypt', binary(data, 'data')).buffer);
  }

  sign(algorithm, key, data) {
    return promised(() => signer(algorithm, key, 'sign')('sign', binary(data, 'data')).buffer);
  }

  verify(algorithm, key, signature, data) {
    return promised(() => signer(algorithm, key, 'verify')('verify', binary(data, 'data'), binary(signature, 'signature')));
  }

  deriveBits(algorithm, baseKey, length = null) {
    return promised(() => deriver(algorithm, baseKey, 'deriveBits')('derive', length === null ? null : whole(length, 'length')).buffer);
  }

  deriveKey(algorithm, baseKey, derivedKeyAlgorithm, extractable, keyUsages) {
    return promised(() => {
      const usages = usagesIn(keyUsages);
      const bytes = deriver(algorithm, baseKey, 'deriveKey')('derive', keys().lengthFor(derivedKeyAlgorithm));
      return keys().importKey('raw', bytes, derivedKeyAlgorithm, extractable, usages);
    });
  }

  generateKey(algorithm, extractable, keyUsages) {
    return promised(() => keys().generateKey(algorithm, extractable, keyUsages));
  }

  importKey(format, keyData, algorithm, extractable, keyUsages) {
    return promised(() => keys().importKey(format, keyData, algorithm, extractable, keyUsages));
  }

  exportKey(format, key) {
    return promised(() => keys().exportKey(format, key));
  }

  wrapKey(format, key, wrappingKey, wrapAlgorithm) {
    return promised(() => {
      const run = wrapper(wrapAlgorithm, wrappingKey, 'wrapKey');
      const exported = keys().exportKey(format, key);
      if (exported instanceof ArrayBuffer) return run('encrypt', new Uint8Array(exported)).buffer;

      // AES-KW takes only whole half blocks, and JSON may end in spaces.
      const json = JSON.stringify(exported);
      const unit = keyIn(wrappingKey).algorithm.name === 'AES-KW' ? 8 : 1;
      return run('encrypt', encode(json.padEnd(Math.ceil(json.length / unit) * unit))).buffer;
    });
  }

  unwrapKey(format, wrappedKey, unwrappingKey, unwrapAlgorithm, unwrappedKeyAlgorithm, extractable, keyUsages) {
    return promised(() => {
      const bytes = wrapper(unwrapAlgorithm, unwrappingKey, 'unwrapKey')('decrypt', binary(wrappedKey, 'wrappedKey'));
      return keys().importKey(format, format === 'jwk' ? parseJwk(bytes) : bytes, unwrappedKeyAlgorithm, extractable, keyUsages);
    });
  }
}

tag(SubtleCrypto);
module.exports = { SubtleCrypto, subtle: new SubtleCrypto(OWN) };
