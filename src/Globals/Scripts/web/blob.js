// Blob and File. Their bytes never change, so a slice or a body may share them.
const { tag } = require('shared/classes');
const { concat, encode, isBinary, viewOf } = require('shared/encodings');
const { coded, wrongType, wrongValue } = require('shared/errors');

let bytesOfBlob, adopt;

const typeOf = text => /[^\x20-\x7e]/.test(text) ? '' : text.toLowerCase();

function bytesOfPart(part, endings) {
  if (isBinary(part)) return viewOf(part);
  return bytesOfBlob(part) ?? encode(endings === 'native' ? `${part}`.replaceAll('\r\n', '\n') : `${part}`);
}

// Rounds to the nearest place, and to the even one from the middle.
function placeOf(value, size) {
  const number = +value || 0;
  const rounded = Math.abs(number % 1) === 0.5 ? 2 * Math.round(number / 2) : Math.round(number);
  return rounded < 0 ? Math.max(size + rounded, 0) : Math.min(rounded, size);
}

class Blob {
  #bytes;
  #type;

  static {
    // Null for anything but a Blob.
    bytesOfBlob = value => typeof value === 'object' && value !== null && #bytes in value ? value.#bytes : null;
    adopt = (blob, bytes) => {
      blob.#bytes = bytes;
      return blob;
    };
  }

  constructor(parts = [], options = undefined) {
    if (typeof parts !== 'object' || typeof parts?.[Symbol.iterator] !== 'function') throw wrongType('parts', 'an iterable', parts);
    if (options !== undefined && typeof options !== 'object') throw wrongType('options', 'an object', options);
    const { endings = 'transparent', type = '' } = options ?? {};
    if (endings !== 'transparent' && endings !== 'native') throw wrongValue('endings', "'transparent' or 'native'", endings);
    this.#bytes = concat(Array.from(parts, part => bytesOfPart(part, endings)));
    this.#type = typeOf(`${type}`);
  }

  get size() { return this.#bytes.length; }
  get type() { return this.#type; }

  slice(start = 0, end = this.#bytes.length, type = '') {
    const { length } = this.#bytes;
    return blobOver(this.#bytes.subarray(placeOf(start, length), placeOf(end, length)), type);
  }

  async text() { return require('shared/body').textOf(this.#bytes); }
  async bytes() { return new Uint8Array(this.#bytes); }
  async arrayBuffer() { return new Uint8Array(this.#bytes).buffer; }
  stream() { return require('shared/stream-sources').ofBytes(new Uint8Array(this.#bytes), null); }
}

class File extends Blob {
  #name;
  #lastModified;

  constructor(parts, name, options = undefined) {
    if (arguments.length < 2) throw coded(TypeError, 'ERR_MISSING_ARGS', 'The "parts" and "name" arguments must be specified');
    super(parts, options);
    const time = options?.lastModified;
    this.#name = `${name}`.toWellFormed();
    this.#lastModified = time === undefined ? Date.now() : +time || 0;
  }

  get name() { return this.#name; }
  get lastModified() { return this.#lastModified; }
}

// For bytes that nobody will change.
const blobOver = (bytes, type) => adopt(new Blob([], { type }), bytes);
const fileOver = (bytes, name, options) => adopt(new File([], name, options), bytes);

tag(Blob);
tag(File);
module.exports = { Blob, File, blobOver, fileOver, bytesOfBlob };
