// Signatures, and encryption with RSA. Each takes its options in the object that has the key.
const native = require('native/crypto');
const { returnOrAnswer } = require('shared/callbacks');
const { tag } = require('shared/classes');
const { Collected } = require('shared/collected');
const { SIZES } = require('shared/digests');
const { bytesOf } = require('shared/encodings');
const { coded, unsupported, wrongValue } = require('shared/errors');
const { failingAs } = require('shared/keys');
const signatures = require('shared/signatures');
const { dataOf, hashNamed, output, refuseStreaming } = require('node/crypto-arguments');
const constants = require('node/crypto-constants');
const { pairKeyOf } = require('node/crypto-keys');

function methodOf(hash, material, { padding = constants.RSA_PKCS1_PADDING, saltLength, dsaEncoding = 'der' }) {
  if (dsaEncoding !== 'der' && dsaEncoding !== 'ieee-p1363') throw wrongValue('options.dsaEncoding', "'der' or 'ieee-p1363'", dsaEncoding);
  if (material.kind === 'ec') return { hash, scheme: dsaEncoding };
  if (padding === constants.RSA_PKCS1_PADDING) return { hash, scheme: 'pkcs1' };
  if (padding !== constants.RSA_PKCS1_PSS_PADDING) throw unsupported('A padding of a signature other than PKCS #1 and PSS');
  return { hash, scheme: 'pss', saltLength: saltLength === constants.RSA_PSS_SALTLEN_DIGEST ? SIZES[hash] : saltLength };
}

// Each checks its arguments, which throws even where there is a callback, and gives the work.
function prepareSigning(hash, data, key) {
  if (!key) throw coded(Error, 'ERR_CRYPTO_SIGN_KEY_REQUIRED', 'No key provided to sign');
  const material = pairKeyOf(key, true);
  const method = methodOf(hash, material, key);
  return () => signatures.sign(material, method, data);
}

function prepareVerifying(hash, data, key, signature) {
  const material = pairKeyOf(key, false);
  const method = methodOf(hash, material, key);
  if (method.saltLength === constants.RSA_PSS_SALTLEN_AUTO) method.saltLength = undefined;
  return () => signatures.verify(material, method, data, signature);
}

let finish;

class Signature {
  #hash;
  #data = new Collected();

  static {
    finish = (signature, prepare, key, bytes) => {
      const work = prepare(signature.#hash, signature.#unfinished.bytes, key, bytes);
      signature.#data = undefined;
      return work();
    };
  }

  constructor(algorithm) {
    this.#hash = hashNamed(algorithm);
  }

  get #unfinished() {
    if (this.#data === undefined) throw coded(Error, 'ERR_CRYPTO_INVALID_STATE', 'Not initialised');
    return this.#data;
  }

  update(data, encoding) {
    this.#unfinished.add(dataOf(data, encoding));
    return this;
  }

  write(data, encoding) {
    this.update(data, encoding);
    return true;
  }

  end(data, encoding) {
    return data === undefined ? this : this.update(data, encoding);
  }
}

class Sign extends Signature {
  sign(key, encoding) {
    return output(finish(this, prepareSigning, key), encoding);
  }
}

class Verify extends Signature {
  verify(key, signature, encoding) {
    return finish(this, prepareVerifying, key, bytesOf(signature, 'signature', encoding));
  }
}

function sign(algorithm, data, key, callback) {
  const work = prepareSigning(hashNamed(algorithm ?? 'sha256'), bytesOf(data, 'data'), key);
  return returnOrAnswer(callback, () => output(work()));
}

function verify(algorithm, data, key, signature, callback) {
  const work = prepareVerifying(hashNamed(algorithm ?? 'sha256'), bytesOf(data, 'data'), key, bytesOf(signature, 'signature'));
  return returnOrAnswer(callback, work);
}

// Undefined for the padding of PKCS #1.
function oaepHashOf({ padding = constants.RSA_PKCS1_OAEP_PADDING, oaepHash = 'sha1', oaepLabel }) {
  if (padding === constants.RSA_PKCS1_PADDING) return undefined;
  if (padding !== constants.RSA_PKCS1_OAEP_PADDING) throw unsupported('A padding for encryption other than OAEP and PKCS #1');
  if (oaepLabel !== undefined && bytesOf(oaepLabel, 'key.oaepLabel').length > 0) throw unsupported('A label for RSA-OAEP');
  return hashNamed(oaepHash, Error, 'ERR_OSSL_EVP_INVALID_DIGEST');
}

function publicEncrypt(key, data) {
  const { bytes, format } = pairKeyOf(key, false);
  const failure = () => coded(Error, 'ERR_OSSL_RSA_DATA_TOO_LARGE_FOR_KEY_SIZE', 'The data is too large for the key, or that is not RSA.');
  return output(failingAs(failure, () => native.rsaEncrypt(bytes, format, bytesOf(data, 'buffer', key.encoding), oaepHashOf(key))));
}

function privateDecrypt(key, data) {
  const { bytes, format } = pairKeyOf(key, true);
  const hash = oaepHashOf(key);

  // Whether it fails tells an attacker enough to decrypt.
  if (hash === undefined) throw unsupported('Decrypting with RSA_PKCS1_PADDING');
  const failure = () => coded(Error, 'ERR_OSSL_RSA_OAEP_DECODING_ERROR', 'The data cannot be decrypted with this key.');
  return output(failingAs(failure, () => native.rsaDecrypt(bytes, format, bytesOf(data, 'buffer', key.encoding), hash)));
}

for (const Type of [Sign, Verify]) {
  tag(Type);
  refuseStreaming(Type);
}

module.exports = {
  Sign,
  Verify,
  sign,
  verify,
  publicEncrypt,
  privateDecrypt,
  createSign: algorithm => new Sign(algorithm),
  createVerify: algorithm => new Verify(algorithm),
};
