// Node's names for encodings, and text as bytes and back.
const native = require('native/bytes');
const { coded, shown, wrongType } = require('shared/errors');

const PREFERRED = {
  __proto__: null,
  'utf8': 'utf8', 'utf-8': 'utf8',
  'utf16le': 'utf16le', 'utf-16le': 'utf16le', 'ucs2': 'utf16le', 'ucs-2': 'utf16le',
  'latin1': 'latin1', 'binary': 'latin1',
  'ascii': 'ascii', 'base64': 'base64', 'base64url': 'base64url', 'hex': 'hex',
};

// Undefined if there is no such encoding.
const findEncoding = name => typeof name === 'string' ? PREFERRED[name] ?? PREFERRED[name.toLowerCase()] : undefined;

function encodingOf(name) {
  const found = name === undefined ? 'utf8' : findEncoding(name);
  if (found === undefined) throw coded(TypeError, 'ERR_UNKNOWN_ENCODING', `Unknown encoding: ${shown(name)}`);
  return found;
}

// Gives a plain Uint8Array.
const encode = (text, encoding) => native.encode(text, encodingOf(encoding || undefined));

const decode = (bytes, encoding) => native.decode(bytes, encodingOf(encoding));

const isBinary = value => ArrayBuffer.isView(value) || value instanceof ArrayBuffer;

// A Uint8Array over the same memory.
const viewOf = binary =>
  ArrayBuffer.isView(binary) ? new Uint8Array(binary.buffer, binary.byteOffset, binary.byteLength) : new Uint8Array(binary);

// For an argument that may be text or binary.
function bytesOf(value, name, encoding) {
  if (typeof value === 'string') return encode(value, encoding);
  if (!isBinary(value)) throw wrongType(name, 'a string, a Buffer, a typed array or a DataView', value);
  return viewOf(value);
}

// Joins Uint8Arrays into a new one.
function concat(chunks) {
  let length = 0;
  for (const chunk of chunks) length += chunk.length;
  const joined = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    joined.set(chunk, offset);
    offset += chunk.length;
  }
  return joined;
}

module.exports = { findEncoding, encodingOf, encode, decode, isBinary, viewOf, bytesOf, concat };
