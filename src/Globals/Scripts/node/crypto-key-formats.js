// RSA and EC keys as PEM, DER and JWK.
const native = require('native/crypto');
const { bytesOf, decode, encode } = require('shared/encodings');
const { coded, unsupported, wrongType, wrongValue } = require('shared/errors');
const { failingAs, fromJwk, isFailure, toJwk } = require('shared/keys');
const { output } = require('node/crypto-arguments');

// The label in PEM of each format that the natives know.
const LABELS = {
  'spki': 'PUBLIC KEY',
  'pkcs1-public': 'RSA PUBLIC KEY',
  'certificate': 'CERTIFICATE',
  'pkcs8': 'PRIVATE KEY',
  'locked': 'ENCRYPTED PRIVATE KEY',
  'pkcs1-private': 'RSA PRIVATE KEY',
  'sec1': 'EC PRIVATE KEY',
};
const PRIVATE_FORMATS = ['pkcs8', 'locked', 'pkcs1-private', 'sec1'];
const CIPHER_KEY_SIZES = { __proto__: null, 'aes-128-cbc': 16, 'aes-192-cbc': 24, 'aes-256-cbc': 32 };
const LINE_LENGTH = 64;

const unreadable = () => coded(Error, 'ERR_OSSL_UNSUPPORTED', 'The key is not a valid RSA or EC key of the kind that is needed.');
const incompatible = message => coded(Error, 'ERR_CRYPTO_INCOMPATIBLE_KEY_OPTIONS', message);

function open(der, format, passphrase) {
  if (format !== 'locked') return failingAs(unreadable, () => native.readKey(der, format));
  if (passphrase === undefined) throw coded(TypeError, 'ERR_MISSING_PASSPHRASE', 'Passphrase required for encrypted key');
  const wrongPassphrase = () => coded(Error, 'ERR_OSSL_BAD_DECRYPT', 'bad decrypt');
  return failingAs(wrongPassphrase, () => native.readKey(native.unlockKey(der, bytesOf(passphrase, 'key.passphrase')), 'pkcs8'));
}

// A file may have other blocks beside the key's.
function readPem(text, needsPrivate, passphrase) {
  for (const format of needsPrivate ? PRIVATE_FORMATS : Object.keys(LABELS)) {
    const opening = `-----BEGIN ${LABELS[format]}-----`;
    const start = text.indexOf(opening);
    const end = start < 0 ? -1 : text.indexOf(`-----END ${LABELS[format]}-----`, start);
    if (end < 0) continue;
    const body = text.slice(start + opening.length, end);
    if (body.includes('Proc-Type:')) throw unsupported('An encrypted key that is not in PKCS #8');
    if (/[^\w+/=\s]/.test(body)) break;
    return open(encode(body, 'base64'), format, passphrase);
  }
  throw unreadable();
}

function readDer(der, type, needsPrivate, passphrase) {
  if (type === 'pkcs1' && !needsPrivate) {
    try {
      return native.readKey(der, 'pkcs1-public');
    } catch (error) {
      if (!isFailure(error)) throw error;
    }
  }
  if (type === 'pkcs1') return open(der, 'pkcs1-private');
  if (type === 'pkcs8') return open(der, isLocked(der) ? 'locked' : type, passphrase);
  if (type === 'sec1' || type === 'spki' && !needsPrivate) return open(der, type);
  throw wrongValue('options.type', needsPrivate ? "'pkcs1', 'pkcs8' or 'sec1'" : "'pkcs1' or 'spki'", type);
}

// The first field of a locked key is a sequence, and that of a plain one a number.
const isLocked = der => der[2 + (der[1] > 0x80 ? der[1] - 0x80 : 0)] === 0x30;

exports.readKey = ({ key, format = 'pem', type, encoding, passphrase }, needsPrivate) => {
  if (format === 'jwk') {
    if (typeof key !== 'object' || key === null) throw wrongType('key.key', 'an object', key);
    return fromJwk(key, needsPrivate);
  }
  const bytes = bytesOf(key, 'key.key', encoding);
  if (format === 'der') return readDer(bytes, type, needsPrivate, passphrase);
  if (format !== 'pem') throw wrongValue('options.format', "'pem', 'der' or 'jwk'", format);
  return readPem(decode(bytes, 'latin1'), needsPrivate, passphrase);
};

function formatFor(key, type) {
  if (type === key.format) return type;
  const types = key.type === 'private' ? ['pkcs1', 'pkcs8', 'sec1'] : ['pkcs1', 'spki'];
  if (!types.includes(type)) throw wrongValue('options.type', `one of ${types.join(', ')}`, type);
  if (key.kind !== (type === 'sec1' ? 'ec' : 'rsa')) throw incompatible(`The encoding ${type} is not for ${key.kind.toUpperCase()} keys.`);
  return type === 'sec1' ? type : `pkcs1-${key.type}`;
}

function lock(key, format, cipher, passphrase) {
  if (typeof cipher !== 'string') throw wrongValue('options.cipher', 'the name of a cipher', cipher);
  if (passphrase === undefined) throw wrongValue('options.passphrase', 'a string or a Buffer', passphrase);
  const size = CIPHER_KEY_SIZES[cipher.toLowerCase()];
  if (format !== 'pkcs8' || size === undefined) throw unsupported('Encrypting a key other than as pkcs8 with AES-CBC');
  return native.lockKey(key.bytes, key.format, bytesOf(passphrase, 'options.passphrase'), size);
}

function toPem(der, label) {
  const text = decode(der, 'base64');
  let lines = '';
  for (let start = 0; start < text.length; start += LINE_LENGTH) lines += `${text.slice(start, start + LINE_LENGTH)}\n`;
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}

exports.writeKey = (key, options) => {
  if (typeof options !== 'object' || options === null) throw wrongType('options', 'an object', options);
  const { format: form, type, cipher, passphrase } = options;
  const locks = key.type === 'private' && (cipher ?? passphrase) != null;
  if (form === 'jwk' && locks) throw incompatible('A JWK cannot be encrypted.');
  if (form === 'jwk') return toJwk(key);
  if (form !== 'pem' && form !== 'der') throw wrongValue('options.format', "'pem', 'der' or 'jwk'", form);
  const format = formatFor(key, type);
  const der = locks ? lock(key, format, cipher, passphrase)
    : format === key.format ? new Uint8Array(key.bytes)
    : native.writeKey(key.bytes, key.format);
  return form === 'der' ? output(der) : toPem(der, LABELS[locks ? 'locked' : format]);
};
