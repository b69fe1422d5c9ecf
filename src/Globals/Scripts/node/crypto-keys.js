// Takes a key in any of the ways that Node does.
const { bytesOf, isBinary } = require('shared/encodings');
const { checkString, coded, shown, wrongType } = require('shared/errors');
const { publicKeyOf, secretKey } = require('shared/keys');
const { CURVES, KeyObject, materialOf, newKeyObject, wrongKeyType } = require('node/crypto-key-object');

const heldBy = key => materialOf(key) ?? materialOf(key?.key);

// The material of an RSA or EC key. Where a public key is needed, a private one will do.
function pairKeyOf(key, needsPrivate) {
  const held = heldBy(key);
  if (held !== undefined) {
    if (held.type === 'private' || held.type === 'public' && !needsPrivate) return held;
    throw wrongKeyType(held, needsPrivate ? 'private' : 'private or public');
  }
  const isData = typeof key === 'string' || isBinary(key);
  if (!isData && (typeof key !== 'object' || key === null)) throw wrongType('key', 'a string, a Buffer, a KeyObject or an object', key);
  return require('node/crypto-key-formats').readKey(isData ? { key } : key, needsPrivate);
}

function createPublicKey(key) {
  const held = heldBy(key);
  if (held !== undefined && held.type !== 'private') throw wrongKeyType(held, 'private');
  return newKeyObject(publicKeyOf(pairKeyOf(key, false)));
}

function createPrivateKey(key) {
  if (heldBy(key) !== undefined) throw wrongType('key', 'a string, a Buffer or an object with one of them', key);
  return newKeyObject(pairKeyOf(key, true));
}

// Gives the name that the curve has in a JWK.
function curveNamed(name, label) {
  const curve = checkString(name, label) in CURVES ? name : Object.keys(CURVES).find(known => CURVES[known] === name);
  if (curve !== undefined) return curve;
  const known = Object.values(CURVES).join(', ');
  throw coded(TypeError, 'ERR_CRYPTO_INVALID_CURVE', `The curve ${shown(name)} is not supported here. There are ${known}.`);
}

module.exports = {
  KeyObject,
  pairKeyOf,
  curveNamed,
  createPublicKey,
  createPrivateKey,
  createSecretKey: (key, encoding) => newKeyObject(secretKey(bytesOf(key, 'key', encoding))),
  getCurves: () => Object.values(CURVES).sort(),
};
