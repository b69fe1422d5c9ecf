// Node's Buffer. Each has memory of its own, and none is ever uninitialised.
const native = require('native/bytes');
const { coded, outOfRange, wrongType, wrongValue, checkInteger, checkString } = require('shared/errors');
const { decode, encode, encodingOf, findEncoding, isBinary } = require('shared/encodings');

const MAX_LENGTH = 2 ** 31 - 1;
const plain = Uint8Array.prototype;

class Bytes extends Uint8Array {}
const members = Bytes.prototype;

// Old packages call it with and without new.
function Buffer(value, encodingOrOffset, length) {
  return typeof value === 'number' ? alloc(value) : from(value, encodingOrOffset, length);
}

// Makes a Buffer of a Uint8Array that nobody else has.
const adopt = bytes => Object.setPrototypeOf(bytes, members);

function checkBytes(value, name) {
  if (!(value instanceof Uint8Array)) throw wrongType(name, 'a Buffer or a Uint8Array', value);
  return value;
}

const outOfBounds = what => coded(RangeError, 'ERR_BUFFER_OUT_OF_BOUNDS', `"${what}" is outside of buffer bounds`);

function alloc(size, filler, encoding) {
  if (typeof size !== 'number') throw wrongType('size', 'a number', size);
  if (!(size >= 0 && size <= MAX_LENGTH)) throw outOfRange('size', `>= 0 and <= ${MAX_LENGTH}`, size);
  const buffer = new Bytes(size);
  return filler === undefined || buffer.length === 0 ? buffer : buffer.fill(filler, 0, buffer.length, encoding);
}

function overMemory(memory, byteOffset, length) {
  const offset = +byteOffset || 0;
  const room = memory.byteLength - offset;
  const wanted = length === undefined ? room : Math.max(+length || 0, 0);
  if (room < 0) throw outOfBounds('offset');
  if (wanted > room) throw outOfBounds('length');
  return new Bytes(memory, offset, wanted);
}

function from(value, encodingOrOffset, length) {
  if (typeof value === 'string') return adopt(encode(value, typeof encodingOrOffset === 'string' ? encodingOrOffset : undefined));
  if (value instanceof ArrayBuffer) return overMemory(value, encodingOrOffset, length);
  if (typeof value === 'object' && value !== null) {
    const inner = value.valueOf?.() ?? value;
    if (inner !== value && (typeof inner === 'string' || typeof inner === 'object')) return from(inner, encodingOrOffset, length);
    if (typeof value.length === 'number') return new Bytes(value);
    if (value.length !== undefined || ArrayBuffer.isView(value)) return new Bytes(0);
    if (value.type === 'Buffer' && Array.isArray(value.data)) return new Bytes(value.data);
    const text = value[Symbol.toPrimitive]?.('string');
    if (typeof text === 'string') return from(text, encodingOrOffset);
  }
  throw wrongType('first', 'a string, a Buffer, an ArrayBuffer or an array', value);
}

function byteLength(value, encoding) {
  if (isBinary(value)) return value.byteLength;
  const { length } = checkString(value, 'string');
  switch (findEncoding(encoding)) {
    case 'ascii': case 'latin1': return length;
    case 'utf16le': return length * 2;
    case 'hex': return length >>> 1;
    case 'base64': case 'base64url': return (length - (value.endsWith('==') ? 2 : value.endsWith('=') ? 1 : 0)) * 3 >>> 2;
    default: return native.utf8Length(value);
  }
}

function concat(list, totalLength) {
  if (!Array.isArray(list)) throw wrongType('list', 'an array', list);
  let length = 0;
  for (let index = 0; index < list.length; index++) length += checkBytes(list[index], `list[${index}]`).length;
  const joined = alloc(totalLength === undefined || list.length === 0 ? length : checkInteger(totalLength, 'length'));
  for (let index = 0, offset = 0; index < list.length && offset < joined.length; offset += list[index++].length) {
    const chunk = list[index];
    joined.set(chunk.length > joined.length - offset ? plain.subarray.call(chunk, 0, joined.length - offset) : chunk, offset);
  }
  return joined;
}

// A plain view of a part, with both ends clamped.
function part(bytes, start, end) {
  const first = Math.min(Math.max(Math.trunc(start) || 0, 0), bytes.length);
  const last = end === undefined ? bytes.length : Math.min(Math.max(Math.trunc(end) || 0, first), bytes.length);
  return new Uint8Array(bytes.buffer, bytes.byteOffset + first, last - first);
}

function find(buffer, value, byteOffset, encoding, goesBack) {
  if (typeof byteOffset === 'string') return find(buffer, value, undefined, byteOffset, goesBack);
  const wanted = typeof value === 'number' ? Uint8Array.of(value)
    : typeof value === 'string' ? encode(value, encoding)
    : checkBytes(value, 'value');
  let offset = Math.trunc(+byteOffset);
  if (Number.isNaN(offset)) offset = goesBack ? buffer.length : 0;
  if (offset < 0) offset += buffer.length;
  if (offset < 0 && goesBack && wanted.length > 0) return -1;
  return native.find(buffer, wanted, Math.min(Math.max(offset, 0), buffer.length), goesBack);
}

// How many of the bytes fit, with no character cut in half.
function fitting(bytes, room, encoding) {
  if (bytes.length <= room) return bytes.length;
  if (encoding === 'utf16le') return room - room % 2;
  let length = room;
  while (encoding === 'utf8' && length > 0 && (bytes[length] & 0xc0) === 0x80) length--;
  return length;
}

function swap(buffer, size) {
  if (buffer.length % size !== 0) throw coded(RangeError, 'ERR_INVALID_BUFFER_SIZE', `Buffer size must be a multiple of ${size * 8}-bits`);
  for (let offset = 0; offset < buffer.length; offset += size) part(buffer, offset, offset + size).reverse();
  return buffer;
}

Object.assign(members, {
  toString(encoding, start, end) {
    return decode(start === undefined && end === undefined ? this : part(this, start, end), encoding);
  },

  toJSON() {
    return { type: 'Buffer', data: Array.from(this) };
  },

  subarray(start, end) {
    const fromEnd = index => index < 0 ? Math.max(this.length + Math.trunc(index), 0) : index;
    return adopt(part(this, fromEnd(start), fromEnd(end)));
  },

  equals(other) {
    return native.compare(this, checkBytes(other, 'otherBuffer')) === 0;
  },

  compare(target, targetStart = 0, targetEnd, sourceStart = 0, sourceEnd) {
    checkBytes(target, 'target');
    const range = (bytes, name, start, end = bytes.length) =>
      part(bytes, checkInteger(start, name + 'Start'), checkInteger(end, name + 'End', 0, bytes.length));
    return native.compare(range(this, 'source', sourceStart, sourceEnd), range(target, 'target', targetStart, targetEnd));
  },

  copy(target, targetStart = 0, sourceStart = 0, sourceEnd = this.length) {
    if (targetStart < 0) throw outOfRange('targetStart', '>= 0', targetStart);
    if (sourceStart < 0 || sourceStart > this.length) throw outOfRange('sourceStart', `>= 0 and <= ${this.length}`, sourceStart);
    if (sourceEnd < 0) throw outOfRange('sourceEnd', '>= 0', sourceEnd);
    const room = part(checkBytes(target, 'target'), targetStart);
    const bytes = part(part(this, sourceStart, sourceEnd), 0, room.length);
    room.set(bytes);
    return bytes.length;
  },

  fill(value, offset = 0, end = this.length, encoding) {
    if (typeof value === 'string' && typeof offset === 'string') return this.fill(value, 0, this.length, offset);
    if (typeof value === 'string' && typeof end === 'string') return this.fill(value, offset, this.length, end);
    const room = part(this, checkInteger(offset, 'offset'), checkInteger(end, 'end', 0, this.length));
    const pattern = value === '' ? undefined : typeof value === 'string' ? encode(value, encoding) : value;
    if (!(pattern instanceof Uint8Array)) {
      room.fill(pattern);
    } else if (room.length > 0) {
      if (pattern.length === 0) throw wrongValue('value', 'at least one byte', value);
      room.set(part(pattern, 0, room.length));
      for (let filled = pattern.length; filled < room.length; filled *= 2) room.copyWithin(filled, 0, filled);
    }
    return this;
  },

  write(text, offset = 0, length, encoding) {
    if (typeof offset === 'string') return this.write(text, 0, undefined, offset);
    if (typeof length === 'string') return this.write(text, offset, undefined, length);
    const rest = this.length - checkInteger(offset, 'offset', 0, this.length);
    const room = length === undefined ? rest : Math.min(checkInteger(length, 'length', 0, this.length), rest);
    const bytes = encode(checkString(text, 'string'), encoding);
    const written = fitting(bytes, room, encodingOf(encoding || undefined));
    this.set(part(bytes, 0, written), offset);
    return written;
  },

  indexOf(value, byteOffset, encoding) { return find(this, value, byteOffset, encoding, false); },
  lastIndexOf(value, byteOffset, encoding) { return find(this, value, byteOffset, encoding, true); },
  includes(value, byteOffset, encoding) { return find(this, value, byteOffset, encoding, false) >= 0; },
  swap16() { return swap(this, 2); },
  swap32() { return swap(this, 4); },
  swap64() { return swap(this, 8); },
}, require('shared/buffer-numbers'));

members.slice = members.subarray;
members.toLocaleString = members.toString;

Object.assign(Buffer, {
  poolSize: 8192,
  from,
  of: (...items) => new Bytes(items),
  alloc,
  allocUnsafe: size => alloc(size),
  allocUnsafeSlow: size => alloc(size),
  byteLength,
  concat,
  compare: (first, second) => native.compare(checkBytes(first, 'buf1'), checkBytes(second, 'buf2')),
  isBuffer: value => value instanceof Bytes,
  isEncoding: name => findEncoding(name) !== undefined,
});

Buffer.prototype = members;
Object.defineProperty(members, 'constructor', { value: Buffer });
Object.setPrototypeOf(Buffer, Uint8Array);
Object.defineProperty(Buffer, Symbol.species, { value: Bytes, configurable: true });
require('native/classes').register(members, 'Buffer');

module.exports = { Buffer, members, adopt, MAX_LENGTH };
