// Each keeps what is written, and gives all its output at the end.
const { tag } = require('shared/classes');
const { Collected } = require('shared/collected');
const { isBinary, viewOf } = require('shared/encodings');
const { wrongType, wrongValue } = require('shared/errors');
const { TransformStream } = require('web/transform-stream');

// For each format, the functions of node:zlib that compress and decompress.
const FORMATS = {
  __proto__: null,
  'gzip': ['gzipSync', 'gunzipSync'],
  'deflate': ['deflateSync', 'inflateSync'],
  'deflate-raw': ['deflateRawSync', 'inflateRawSync'],
  'brotli': ['brotliCompressSync', 'brotliDecompressSync'],
};

function convert(method, bytes) {
  try {
    return viewOf(require('node/zlib')[method](bytes));
  } catch (error) {
    throw Object.assign(new TypeError(error.message, { cause: error }), { code: error.code });
  }
}

function streamFor(format, direction) {
  const method = FORMATS[`${format}`]?.[direction];
  if (method === undefined) throw wrongValue('format', `one of ${Object.keys(FORMATS).join(', ')}`, format);
  let input = new Collected();
  return new TransformStream({
    transform(chunk) {
      if (!isBinary(chunk)) throw wrongType('chunk', 'an ArrayBuffer, a typed array or a DataView', chunk);
      input.add(viewOf(chunk));
    },
    flush(controller) {
      const output = convert(method, input.bytes);
      input = null;
      if (output.length > 0) controller.enqueue(output);
    },
  }, {}, { highWaterMark: 1 });
}

class CompressionStream {
  #stream;

  constructor(format) {
    this.#stream = streamFor(format, 0);
  }

  get readable() { return this.#stream.readable; }
  get writable() { return this.#stream.writable; }
}

class DecompressionStream {
  #stream;

  constructor(format) {
    this.#stream = streamFor(format, 1);
  }

  get readable() { return this.#stream.readable; }
  get writable() { return this.#stream.writable; }
}

tag(CompressionStream);
tag(DecompressionStream);
module.exports = { CompressionStream, DecompressionStream };
