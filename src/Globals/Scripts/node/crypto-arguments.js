// How node:crypto takes data, secrets and names of hashes, and gives bytes.
const { SIZES, findHash } = require('shared/digests');
const { bytesOf, decode, findEncoding, isBinary } = require('shared/encodings');
const { checkString, coded, shown, unsupported, wrongType, wrongValue } = require('shared/errors');

// Node takes an encoding that it does not know for UTF-8.
function dataOf(data, encoding, name = 'data') {
  if (typeof data !== 'string' && !ArrayBuffer.isView(data)) throw wrongType(name, 'a string, a Buffer, a typed array or a DataView', data);
  if (typeof data === 'string' && findEncoding(encoding) === 'hex' && data.length % 2 !== 0) {
    throw wrongValue('encoding', `right for data of length ${data.length}`, encoding);
  }
  return bytesOf(data, name, findEncoding(encoding));
}

// The bytes may be a key's own, so they must not be changed or handed out.
function secretOf(key, encoding) {
  if (typeof key === 'string' || isBinary(key)) return bytesOf(key, 'key', encoding === 'buffer' ? undefined : encoding);
  const { materialOf, wrongKeyType } = require('node/crypto-key-object');
  const material = materialOf(key);
  if (material === undefined) throw wrongType('key', 'a string, a Buffer, a typed array or a KeyObject', key);
  if (material.type !== 'secret') throw wrongKeyType(material, 'secret');
  return material.bytes;
}

function hashNamed(name, Type = TypeError, code = 'ERR_CRYPTO_INVALID_DIGEST') {
  const hash = findHash(checkString(name, 'algorithm'));
  if (hash !== undefined) return hash;
  throw coded(Type, code, `The digest ${shown(name)} is not supported here. There are ${Object.keys(SIZES).join(', ')}.`);
}

// Takes bytes that nobody else has. Gives text, or a Buffer if the encoding is not one.
const output = (bytes, encoding) => findEncoding(encoding) ? decode(bytes, encoding) : require('shared/buffer').adopt(bytes);

// In Node these classes are also streams.
function refuseStreaming(Type) {
  for (const name of ['on', 'once', 'pipe']) {
    Type.prototype[name] = () => {
      throw unsupported(`Using a ${Type.name} as a stream`);
    };
  }
}

module.exports = { dataOf, secretOf, hashNamed, output, refuseStreaming };
