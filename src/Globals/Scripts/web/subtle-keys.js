// Makes, imports and exports CryptoKeys.
const native = require('native/crypto');
const { encode } = require('shared/encodings');
const { wrongType } = require('shared/errors');
const { exponentOf, fromJwk, fromPoint, generateRsa, publicKeyOf, secretKey, toJwk, toPoint } = require('shared/keys');
const { newCryptoKey } = require('web/crypto-key');
const {
  ALGORITHMS, algorithmIn, binary, bytesIn, curveIn, hashIn, keyIn, oneOf, refusal, usagesIn, whole, wholeIn,
} = require('web/subtle-arguments');

const FORMATS = ['raw', 'jwk', 'spki', 'pkcs8'];
const PUBLIC_USAGES = ['encrypt', 'verify', 'wrapKey'];
const AES_BITS = [128, 192, 256];
const KEY_TYPES = { hmac: 'oct', aes: 'oct', rsa: 'RSA', ec: 'EC' };

const badData = message => refusal('DataError', message);
const badFormat = (name, format) => refusal('NotSupportedError', `This key for ${name} has no format "${format}".`);
const suits = (usage, type) => type === 'secret' || PUBLIC_USAGES.includes(usage) === (type === 'public');

// The members that an algorithm has before there is a key.
function readAlgorithm(algorithm) {
  const { name, given } = algorithmIn(ALGORITHMS, algorithm);
  const { kind } = ALGORITHMS[name];
  const hash = kind === 'hmac' || kind === 'rsa' ? { name: hashIn(given) } : undefined;
  const length = kind === 'hmac' && given.length !== undefined ? whole(given.length, 'length') : undefined;
  return { name, kind, given, hash, length, namedCurve: kind === 'ec' ? curveIn(given) : undefined };
}

function checkUsages(name, usages, type = 'secret') {
  const wrong = usages.find(usage => !ALGORITHMS[name].usages.includes(usage) || !suits(usage, type));
  if (wrong !== undefined) throw refusal('SyntaxError', `This key for ${name} cannot have the usage "${wrong}".`);
}

function describe({ name, kind, hash, namedCurve }, material) {
  switch (kind) {
    case 'hmac': return { name, hash, length: material.bytes.length * 8 };
    case 'aes': return { name, length: material.bytes.length * 8 };
    case 'rsa': return { name, modulusLength: material.bits, publicExponent: exponentOf(material), hash };
    case 'ec': return { name, namedCurve };
    default: return { name };
  }
}

function finish(wanted, material, extractable, usages) {
  checkUsages(wanted.name, usages, material.type);
  if (usages.length === 0 && material.type !== 'public') throw refusal('SyntaxError', 'A secret or private key needs a usage.');
  return newCryptoKey(material, describe(wanted, material), Boolean(extractable), usages);
}

// The bits of a new secret key. Null if the algorithm takes any number.
function bitsOf({ kind, given, hash, length }) {
  if (kind === 'aes') {
    const bits = wholeIn(given, 'length', 65535);
    if (!AES_BITS.includes(bits)) throw refusal('OperationError', 'An AES key has 128, 192 or 256 bits.');
    return bits;
  }
  if (kind !== 'hmac') return null;
  if (length === 0) throw refusal('OperationError', 'An HMAC key cannot be empty.');
  checkWholeBytes(length);
  return length ?? (hash.name === 'SHA-1' || hash.name === 'SHA-256' ? 512 : 1024);
}

function checkWholeBytes(bits = 0) {
  if (bits % 8 !== 0) throw refusal('NotSupportedError', 'An HMAC key whose length is not a multiple of 8 is not supported here.');
}

exports.lengthFor = algorithm => {
  const wanted = readAlgorithm(algorithm);
  if (wanted.kind === 'rsa' || wanted.kind === 'ec') throw refusal('NotSupportedError', `A key for ${wanted.name} cannot be derived.`);
  return bitsOf(wanted);
};

exports.generateKey = (algorithm, extractable, keyUsages) => {
  const usages = usagesIn(keyUsages);
  const wanted = readAlgorithm(algorithm);
  const { name, kind, given } = wanted;
  if (kind === 'password') throw refusal('NotSupportedError', `A key for ${name} can only be imported.`);
  checkUsages(name, usages);
  if (kind === 'hmac' || kind === 'aes') {
    return finish(wanted, secretKey(native.fillRandom(new Uint8Array(bitsOf(wanted) / 8))), extractable, usages);
  }
  const material = kind === 'ec'
    ? native.generateEc(wanted.namedCurve)
    : generateRsa(wholeIn(given, 'modulusLength'), bytesIn(given, 'publicExponent').reduce((sum, byte) => sum * 256 + byte, 0));
  return {
    publicKey: finish(wanted, publicKeyOf(material), true, usages.filter(usage => suits(usage, 'public'))),
    privateKey: finish(wanted, material, extractable, usages.filter(usage => suits(usage, 'private'))),
  };
};

// What a JWK calls the algorithm.
function jwkName({ name, hash, length, namedCurve }) {
  const bits = hash?.name.slice('SHA-'.length);
  switch (name) {
    case 'HMAC': return `HS${bits}`;
    case 'RSASSA-PKCS1-v1_5': return `RS${bits}`;
    case 'RSA-PSS': return `PS${bits}`;
    case 'RSA-OAEP': return bits === '1' ? name : `${name}-${bits}`;
    case 'ECDSA': return namedCurve === 'P-521' ? 'ES512' : `ES${namedCurve.slice('P-'.length)}`;
    case 'ECDH': return undefined;
    default: return `A${length}${name.slice('AES-'.length)}`;
  }
}

function readJwk(jwk, wanted, extractable, usages) {
  const { name, kind } = wanted;
  const { kty, use, key_ops: allowed, ext, alg } = jwk;
  if (kty !== KEY_TYPES[kind]) throw badData(`The "kty" of a JWK for ${name} must be "${KEY_TYPES[kind]}".`);
  if (usages.length > 0 && use !== undefined && use !== (ALGORITHMS[name].usages.includes('sign') ? 'sig' : 'enc')) {
    throw badData('The "use" of the JWK does not fit the algorithm.');
  }
  if (allowed !== undefined && !Array.isArray(allowed)) throw wrongType('key_ops', 'an array', allowed);
  if (allowed !== undefined && (new Set(allowed).size < allowed.length || !usages.every(usage => allowed.includes(usage)))) {
    throw badData('The "key_ops" of the JWK do not fit the usages.');
  }
  if (ext !== undefined && !ext && extractable) throw badData('The JWK is not extractable.');
  if (kty === 'oct' && typeof jwk.k !== 'string') throw badData('The JWK has no "k".');
  if (kty === 'EC' && jwk.crv !== wanted.namedCurve) throw badData('The JWK is on another curve.');
  const material = kty === 'oct' ? secretKey(encode(jwk.k, 'base64url')) : asData(() => fromJwk(jwk, jwk.d !== undefined));
  const expected = jwkName({ ...wanted, length: material.bytes.length * 8 });
  if (alg !== undefined && alg !== (expected ?? alg)) throw badData(`The "alg" of the JWK must be "${expected}".`);
  return material;
}

function asData(read) {
  try {
    return read();
  } catch (error) {
    throw error instanceof RangeError || error?.code === 'ERR_NOT_SUPPORTED' ? error : badData('The data is not a valid key.');
  }
}

function readBytes(format, bytes, { name, kind, namedCurve }) {
  const isPair = kind === 'rsa' || kind === 'ec';
  if (format === 'raw' && !isPair) return secretKey(bytes);
  if (format === 'raw' && kind === 'ec') return asData(() => fromPoint(bytes, namedCurve));
  if (format === 'raw' || !isPair) throw badFormat(name, format);
  const material = asData(() => native.readKey(bytes, format));
  if (material.kind !== kind || material.curve !== namedCurve) throw badData('The key does not fit the algorithm.');
  return material;
}

function checkLength({ kind, length }, bits) {
  if (kind === 'aes' && !AES_BITS.includes(bits)) throw badData('An AES key has 128, 192 or 256 bits.');
  if (kind !== 'hmac') return;
  if (bits === 0) throw badData('An HMAC key cannot be empty.');
  checkWholeBytes(length);
  if (length !== undefined && length !== bits) throw badData('The key does not have the length that the algorithm states.');
}

exports.importKey = (keyFormat, keyData, algorithm, extractable, keyUsages) => {
  const format = oneOf(FORMATS, keyFormat, 'format');
  if (format === 'jwk' && typeof (keyData ?? {}) !== 'object') throw wrongType('keyData', 'a JWK', keyData);
  const bytes = format === 'jwk' ? undefined : binary(keyData, 'keyData');
  const usages = usagesIn(keyUsages);
  const wanted = readAlgorithm(algorithm);
  checkUsages(wanted.name, usages);
  if (wanted.kind === 'password' && extractable) throw refusal('SyntaxError', `A key for ${wanted.name} cannot be extractable.`);
  if (wanted.kind === 'password' && format !== 'raw') throw badFormat(wanted.name, format);
  const material = bytes ? readBytes(format, bytes, wanted) : readJwk(keyData ?? {}, wanted, extractable, usages);
  checkLength(wanted, material.bytes.length * 8);
  return finish(wanted, material, extractable, usages);
};

exports.exportKey = (keyFormat, cryptoKey) => {
  const format = oneOf(FORMATS, keyFormat, 'format');
  const { material, algorithm, extractable, usages } = keyIn(cryptoKey, 'key');
  if (ALGORITHMS[algorithm.name].kind === 'password') throw badFormat(algorithm.name, format);
  if (!extractable) throw refusal('InvalidAccessError', 'The key is not extractable.');
  if (format === 'jwk') {
    const name = material.kind === 'ec' ? {} : { alg: jwkName(algorithm) };
    return { key_ops: [...usages], ext: true, ...name, ...toJwk(material) };
  }
  if (format === (material.format ?? 'raw')) return new Uint8Array(material.bytes).buffer;
  if (format === 'raw' && material.kind === 'ec' && material.type === 'public') return toPoint(material).buffer;
  if (material.type === 'secret' || format === 'raw' && material.kind === 'rsa') throw badFormat(algorithm.name, format);
  throw refusal('InvalidAccessError', `A ${material.type} key has no format "${format}".`);
};
