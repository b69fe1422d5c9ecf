// Signs and verifies with the material of an RSA or EC key. A method is { hash, scheme, saltLength }, and the last is for PSS.
const native = require('native/crypto');
const { SIZES } = require('shared/digests');
const { unsupported } = require('shared/errors');

const otherSalt = () => unsupported('RSA-PSS with a salt that is not as long as the hash');

// With no saltLength, the salt is as long as the hash.
exports.sign = (key, { hash, scheme, saltLength = SIZES[hash] }, data) => {
  if (scheme === 'pss' && saltLength !== SIZES[hash]) throw otherSalt();
  return native.sign(key.bytes, key.format, hash, scheme, native.hash(hash, data));
};

// With no saltLength, any salt will do. A signature that cannot be judged is refused, and not called false.
exports.verify = (key, { hash, scheme, saltLength }, data, signature) => {
  if (scheme === 'pss' && saltLength !== SIZES[hash]) {
    const found = native.pssSaltLength(key.bytes, key.format, hash, signature);
    if (found < 0 || found !== (saltLength ?? found)) return false;
    if (found !== SIZES[hash]) throw otherSalt();
  }
  return native.verify(key.bytes, key.format, hash, scheme, native.hash(hash, data), signature);
};
