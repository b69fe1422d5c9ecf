// The material of a key, which a CryptoKey or a KeyObject holds and never hands out. A secret one is { type, bytes }. The natives
// describe any other: { type, kind, format, bytes, spki, bits, curve }.
const native = require('native/crypto');
const { coded, checkString, unsupported, wrongValue } = require('shared/errors');
const { concat, decode, encode } = require('shared/encodings');

const RSA_NUMBERS = ['n', 'e', 'd', 'p', 'q', 'dp', 'dq', 'qi'];
const CURVE_BYTES = { __proto__: null, 'P-256': 32, 'P-384': 48, 'P-521': 66, 'secp256k1': 32 };
const UNCOMPRESSED = 4;

const secretKey = bytes => ({ __proto__: null, type: 'secret', bytes: new Uint8Array(bytes) });

const publicKeyOf = key => ({ __proto__: null, ...key, type: 'public', format: 'spki', bytes: key.spki });

const numbersOf = key => native.keyNumbers(key.bytes, key.format);

const exponentOf = key => numbersOf(publicKeyOf(key)).e;

const isFailure = error => error?.code === 'ERR_CRYPTO_OPERATION_FAILED';

// The natives have one error for every bad key or input. This throws another in its place.
function failingAs(makeError, work) {
  try {
    return work();
  } catch (error) {
    throw isFailure(error) ? makeError() : error;
  }
}

function generateRsa(bits, exponent) {
  if (exponent !== 0x10001) throw unsupported('A new RSA key with a public exponent other than 65537');
  return native.generateRsa(bits);
}

// A number of a curve has a fixed length, but some writers drop its leading zeros or add one.
function fitted(bytes, curve) {
  const extra = bytes.length - CURVE_BYTES[curve];
  if (extra < 0) return concat([new Uint8Array(-extra), bytes]);
  return extra === 1 && bytes[0] === 0 ? bytes.subarray(1) : bytes;
}

function toJwk(key) {
  if (key.type === 'secret') return { kty: 'oct', k: decode(key.bytes, 'base64url') };
  const jwk = key.kind === 'rsa' ? { kty: 'RSA' } : { kty: 'EC', crv: key.curve };
  const numbers = numbersOf(key);
  for (const name of Object.keys(numbers)) jwk[name] = decode(numbers[name], 'base64url');
  return jwk;
}

function fromJwk(jwk, isPrivate) {
  const number = name => encode(checkString(jwk[name], `key.${name}`), 'base64url');
  const invalid = () => coded(TypeError, 'ERR_CRYPTO_INVALID_JWK', `Invalid JWK ${jwk.kty} key`);
  if (jwk.kty === 'RSA') return failingAs(invalid, () => native.rsaKey(...RSA_NUMBERS.slice(0, isPrivate ? 8 : 2).map(number)));
  if (jwk.kty === 'OKP' || jwk.kty === 'AKP') throw unsupported('A key that is neither RSA nor EC, such as one for Ed25519,');
  if (jwk.kty !== 'EC') throw wrongValue('key.kty', "'RSA' or 'EC'", jwk.kty);
  const curve = checkString(jwk.crv, 'key.crv');
  const names = isPrivate ? ['x', 'y', 'd'] : ['x', 'y'];
  return failingAs(invalid, () => native.ecKey(curve, ...names.map(name => fitted(number(name), curve))));
}

function toPoint(key) {
  const { x, y } = numbersOf(publicKeyOf(key));
  return concat([Uint8Array.of(UNCOMPRESSED), x, y]);
}

function fromPoint(bytes, curve) {
  const size = CURVE_BYTES[curve];
  if (bytes.length === size + 1 && (bytes[0] === 2 || bytes[0] === 3)) throw unsupported('A compressed point');
  const coordinates = bytes.subarray(1, bytes[0] === UNCOMPRESSED && bytes.length === 2 * size + 1 ? bytes.length : 1);
  return native.ecKey(curve, coordinates.subarray(0, size), coordinates.subarray(size));
}

const agree = (own, other) => native.agree(own.bytes, own.format, other.bytes, other.format);

module.exports = {
  secretKey, publicKeyOf, numbersOf, exponentOf, isFailure, failingAs, generateRsa, fitted, toJwk, fromJwk, toPoint, fromPoint, agree,
};
