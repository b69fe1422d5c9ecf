const native = require('native/crypto');
const { answer } = require('shared/callbacks');
const { checkFunction, checkInteger, checkString, shown, unsupported, wrongType, wrongValue } = require('shared/errors');
const { generateRsa, publicKeyOf, secretKey } = require('shared/keys');
const { newKeyObject } = require('node/crypto-key-object');
const { curveNamed } = require('node/crypto-keys');

const MAX_INTEGER = 2 ** 32 - 1;

function checkOptions(options) {
  if (typeof options !== 'object' || options === null) throw wrongType('options', 'an object', options);
  return options;
}

// Checks the arguments, which throws even where there is a callback, and gives the work.
function preparePair(type, options) {
  if (checkString(type, 'type') !== 'rsa' && type !== 'ec') throw unsupported(`The key type ${shown(type)}`);
  const { modulusLength, publicExponent = 0x10001, namedCurve, paramEncoding } = checkOptions(options);
  const { publicKeyEncoding, privateKeyEncoding } = options;
  if ((paramEncoding ?? 'named') !== 'named') throw unsupported('A curve with explicit parameters');
  const curve = type === 'ec' ? curveNamed(namedCurve, 'options.namedCurve') : undefined;
  if (type === 'rsa') checkInteger(modulusLength, 'options.modulusLength', 0, MAX_INTEGER);
  const give = (key, encoding) => encoding == null ? newKeyObject(key) : newKeyObject(key).export(encoding);
  return () => {
    const key = type === 'ec' ? native.generateEc(curve) : generateRsa(modulusLength, publicExponent);
    return { publicKey: give(publicKeyOf(key), publicKeyEncoding), privateKey: give(key, privateKeyEncoding) };
  };
}

function generateKeyPair(type, options, callback) {
  if (typeof options === 'function') return generateKeyPair(type, undefined, options);
  checkFunction(callback, 'callback');
  return answer((error, pair) => callback(error, pair?.publicKey, pair?.privateKey), preparePair(type, options));
}

generateKeyPair[Symbol.for('nodejs.util.promisify.custom')] = (type, options) => new Promise((resolve, reject) => {
  answer((error, pair) => error ? reject(error) : resolve(pair), preparePair(type, options));
});

function generateKeySync(type, options) {
  if (checkString(type, 'type') !== 'hmac' && type !== 'aes') throw wrongValue('type', "'hmac' or 'aes'", type);
  const { length } = checkOptions(options);
  if (type === 'aes' && ![128, 192, 256].includes(length)) throw wrongValue('options.length', '128, 192 or 256', length);
  return newKeyObject(secretKey(native.fillRandom(new Uint8Array(checkInteger(length, 'options.length', 8, 2 ** 31 - 1) >> 3))));
}

function generateKey(type, options, callback) {
  const key = generateKeySync(type, options);
  answer(callback, () => key);
}

module.exports = { generateKey, generateKeySync, generateKeyPair, generateKeyPairSync: (type, options) => preparePair(type, options)() };
