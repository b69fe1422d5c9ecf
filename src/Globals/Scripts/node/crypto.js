// Most scripts want one hash or a few random bytes, so each part loads when one of its names is first read.
const { refuse } = require('shared/errors');

const PARTS = {
  'node/crypto-hashes': ['Hash', 'Hmac', 'createHash', 'createHmac', 'getHashes', 'hash', 'timingSafeEqual'],
  'node/crypto-random': ['getRandomValues', 'randomBytes', 'randomFill', 'randomFillSync', 'randomInt', 'randomUUID'],
  'node/crypto-derive': ['hkdf', 'hkdfSync', 'pbkdf2', 'pbkdf2Sync'],
  'node/crypto-ciphers': ['Cipheriv', 'Decipheriv', 'createCipheriv', 'createDecipheriv', 'getCiphers'],
  'node/crypto-keys': ['KeyObject', 'createPrivateKey', 'createPublicKey', 'createSecretKey', 'getCurves'],
  'node/crypto-generate': ['generateKey', 'generateKeyPair', 'generateKeyPairSync', 'generateKeySync'],
  'node/crypto-signing': ['Sign', 'Verify', 'createSign', 'createVerify', 'privateDecrypt', 'publicEncrypt', 'sign', 'verify'],
  'node/crypto-ecdh': ['ECDH', 'createECDH', 'diffieHellman'],
  'web/subtle': ['subtle'],
};

const ABSENT = [
  'Certificate', 'DiffieHellman', 'X509Certificate', 'argon2', 'argon2Sync', 'checkPrime', 'checkPrimeSync', 'createDiffieHellman',
  'createDiffieHellmanGroup', 'generatePrime', 'generatePrimeSync', 'getCipherInfo', 'getDiffieHellman', 'privateEncrypt',
  'publicDecrypt', 'scrypt', 'scryptSync',
];

function defineLazily(name, get) {
  const set = value => Object.defineProperty(exports, name, { value, writable: true });
  Object.defineProperty(exports, name, { get, set, enumerable: true, configurable: true });
}

for (const part of Object.keys(PARTS)) {
  for (const name of PARTS[part]) defineLazily(name, () => require(part)[name]);
}

refuse(exports, 'crypto', ABSENT);
defineLazily('webcrypto', () => require('web/crypto').crypto);
defineLazily('constants', () => require('node/crypto-constants'));
exports.getFips = () => 0;
