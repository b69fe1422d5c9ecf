// The hashes, by the names that the natives take.
const native = require('native/crypto');

const SIZES = {
  __proto__: null,
  md5: 16, sha1: 20, sha256: 32, sha384: 48, sha512: 64,
  ...native.hasSha3() && { 'sha3-256': 32, 'sha3-384': 48, 'sha3-512': 64 },
};

// Undefined if there is no such hash. Node takes SHA-256, sha2-256, RSA-SHA256 and sha256WithRSAEncryption for one.
function findHash(name) {
  if (name in SIZES) return name;
  const plain = name.slice(0, 32).toLowerCase().replace(/^rsa-|withrsaencryption$/g, '').replace(/^sha2?-/, 'sha');
  return plain in SIZES ? plain : undefined;
}

module.exports = { SIZES, findHash };
