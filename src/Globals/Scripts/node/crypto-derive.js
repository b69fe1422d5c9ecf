const native = require('native/crypto');
const { answer } = require('shared/callbacks');
const { SIZES } = require('shared/digests');
const { bytesOf } = require('shared/encodings');
const { checkInteger, coded, outOfRange } = require('shared/errors');
const { hashNamed, output, secretOf } = require('node/crypto-arguments');

const MAX_INTEGER = 2 ** 31 - 1;
const MAX_INFO_LENGTH = 1024;

// Each checks its arguments, which throws even where there is a callback, and gives the work.
function preparePbkdf2(password, salt, iterations, keylen, digest) {
  const given = [
    hashNamed(digest),
    bytesOf(password, 'password'),
    bytesOf(salt, 'salt'),
    checkInteger(iterations, 'iterations', 1, MAX_INTEGER),
    checkInteger(keylen, 'keylen', 0, MAX_INTEGER),
  ];
  return () => output(native.pbkdf2(...given));
}

function prepareHkdf(digest, ikm, salt, info, length) {
  const hash = hashNamed(digest);
  const given = [secretOf(ikm), bytesOf(salt, 'salt'), bytesOf(info, 'info')];
  if (given[2].length > MAX_INFO_LENGTH) throw outOfRange('info', `at most ${MAX_INFO_LENGTH} bytes`, given[2].length);
  if (checkInteger(length, 'length') > 255 * SIZES[hash]) throw coded(RangeError, 'ERR_CRYPTO_INVALID_KEYLEN', 'Invalid key length');
  return () => native.hkdf(hash, ...given, length).buffer;
}

module.exports = {
  pbkdf2: (password, salt, rounds, keylen, digest, callback) => answer(callback, preparePbkdf2(password, salt, rounds, keylen, digest)),
  pbkdf2Sync: (password, salt, rounds, keylen, digest) => preparePbkdf2(password, salt, rounds, keylen, digest)(),
  hkdf: (digest, ikm, salt, info, length, callback) => answer(callback, prepareHkdf(digest, ikm, salt, info, length)),
  hkdfSync: (digest, ikm, salt, info, length) => prepareHkdf(digest, ikm, salt, info, length)(),
};
