// Reads the arguments of crypto.subtle: algorithms with their members, data and usages.
const { coded, domException, shown, wrongType, wrongValue } = require('shared/errors');
const { isBinary, viewOf } = require('shared/encodings');
const { stateOf } = require('web/crypto-key');

const HASHES = { __proto__: null, 'SHA-1': 'sha1', 'SHA-256': 'sha256', 'SHA-384': 'sha384', 'SHA-512': 'sha512' };
const CURVES = ['P-256', 'P-384', 'P-521'];
const ALL_USAGES = ['encrypt', 'decrypt', 'sign', 'verify', 'deriveKey', 'deriveBits', 'wrapKey', 'unwrapKey'];
const SIGNING = ['sign', 'verify'];
const WRAPPING = ['wrapKey', 'unwrapKey'];
const ENCRYPTING = ['encrypt', 'decrypt', ...WRAPPING];
const DERIVING = ['deriveKey', 'deriveBits'];

// The kind of key that each algorithm has, and what the key can be for.
const ALGORITHMS = {
  __proto__: null,
  'HMAC': { kind: 'hmac', usages: SIGNING },
  'AES-CBC': { kind: 'aes', usages: ENCRYPTING },
  'AES-CTR': { kind: 'aes', usages: ENCRYPTING },
  'AES-GCM': { kind: 'aes', usages: ENCRYPTING },
  'AES-KW': { kind: 'aes', usages: WRAPPING },
  'HKDF': { kind: 'password', usages: DERIVING },
  'PBKDF2': { kind: 'password', usages: DERIVING },
  'RSASSA-PKCS1-v1_5': { kind: 'rsa', usages: SIGNING },
  'RSA-PSS': { kind: 'rsa', usages: SIGNING },
  'RSA-OAEP': { kind: 'rsa', usages: ENCRYPTING },
  'ECDSA': { kind: 'ec', usages: SIGNING },
  'ECDH': { kind: 'ec', usages: DERIVING },
};

const refusal = (name, message) => domException(message, name);

function required(given, member) {
  const value = given[member];
  if (value === undefined) throw coded(TypeError, 'ERR_MISSING_OPTION', `The algorithm needs the member "${member}".`);
  return value;
}

// Gives { name, given }, with the name as it is spelt among the keys of the table.
function algorithmIn(table, algorithm) {
  const given = Object(algorithm) === algorithm ? algorithm : { name: `${algorithm}` };
  const wanted = `${required(given, 'name')}`;
  const name = wanted in table ? wanted : Object.keys(table).find(known => known.toUpperCase() === wanted.toUpperCase());
  if (name !== undefined) return { name, given };
  const known = Object.keys(table).join(', ');
  throw refusal('NotSupportedError', `The algorithm ${shown(wanted)} is not supported here. For this there are ${known}.`);
}

const hashIn = given => algorithmIn(HASHES, required(given, 'hash')).name;

function curveIn(given) {
  const curve = `${required(given, 'namedCurve')}`;
  if (!CURVES.includes(curve)) throw refusal('NotSupportedError', `The curve ${shown(curve)} is not supported here.`);
  return curve;
}

function binary(value, name) {
  if (!isBinary(value)) throw wrongType(name, 'an ArrayBuffer, a typed array or a DataView', value);
  return viewOf(value);
}

function whole(value, name, most = 2 ** 32 - 1) {
  const number = Math.trunc(+value);
  if (!(number >= 0 && number <= most)) throw coded(TypeError, 'ERR_OUT_OF_RANGE', `"${name}" must be a number from 0 to ${most}.`);
  return number;
}

const bytesIn = (given, member) => binary(required(given, member), member);

const wholeIn = (given, member, most) => whole(required(given, member), member, most);

function oneOf(choices, value, name) {
  const text = `${value}`;
  if (!choices.includes(text)) throw wrongValue(name, `one of ${choices.join(', ')}`, text);
  return text;
}

function usagesIn(list) {
  if (Object(list) !== list || !(Symbol.iterator in list)) throw wrongType('keyUsages', 'an array', list);
  const given = Array.from(list, usage => oneOf(ALL_USAGES, usage, 'keyUsages'));
  return ALL_USAGES.filter(usage => given.includes(usage));
}

function keyIn(value, name) {
  const state = stateOf(value);
  if (state === undefined) throw wrongType(name, 'a CryptoKey', value);
  return state;
}

module.exports = {
  ALGORITHMS, HASHES, refusal, required, algorithmIn, hashIn, curveIn, binary, whole, bytesIn, wholeIn, oneOf, usagesIn, keyIn,
};
