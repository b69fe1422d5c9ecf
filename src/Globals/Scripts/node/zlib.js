// Compression of whole buffers. Options that only tune it are checked and have no effect.
const native = require('native/zlib');
const { MAX_LENGTH, adopt } = require('shared/buffer');
const { bytesOf } = require('shared/encodings');
const { checkInteger, coded, outOfRange, refuse, unsupported, wrongType } = require('shared/errors');
const constants = require('node/zlib-constants');

function numberIn(options, name, least, most, fallback) {
  const value = options[name];
  if (value === undefined || Number.isNaN(value)) return fallback;
  if (typeof value !== 'number') throw wrongType(`options.${name}`, 'a number', value);
  if (value < least || value > most) throw outOfRange(`options.${name}`, `>= ${least} and <= ${most}`, value);
  return Math.trunc(value);
}

// Each of these four checks the options, and gives the work: a function of the bytes and the most that it may give.
const deflating = framing => options => {
  const level = numberIn(options, 'level', -1, 9, -1);
  const strategy = numberIn(options, 'strategy', 0, constants.Z_FIXED, 0);
  numberIn(options, 'memLevel', 1, 9);
  if (numberIn(options, 'windowBits', 8, 15, 15) !== 15) throw unsupported('Compressing with windowBits other than 15');
  if (stopsShort(options, constants.Z_FINISH)) throw unsupported('Compressing with a finishFlush');
  return (bytes, most) => native.deflate(bytes, most, framing, level, strategy);
};

const inflating = framing => options => {
  if (options.windowBits !== 0 && options.windowBits !== null) numberIn(options, 'windowBits', 8, 15);
  const mayStopShort = stopsShort(options, constants.Z_FINISH);
  return (bytes, most) => native.inflate(bytes, most, framing ?? (bytes[0] === 0x1f && bytes[1] === 0x8b ? 'gzip' : 'zlib'), mayStopShort);
};

function brotliCompressing(options) {
  const params = options.params ?? {};
  for (const key of Object.keys(params)) {
    if (!/^[0-8]$/.test(key)) throw coded(RangeError, 'ERR_BROTLI_INVALID_PARAM', `${key} is not a valid Brotli parameter`);
    const value = params[key];
    if (typeof value !== 'number' && typeof value !== 'boolean') throw wrongType(`options.params[${key}]`, 'a number', value);
  }
  if (params[constants.BROTLI_PARAM_LARGE_WINDOW]) throw unsupported("Brotli's large window");
  if (stopsShort(options, constants.BROTLI_OPERATION_FINISH)) throw unsupported('Compressing with a finishFlush');
  const clamped = (key, least, most, fallback) => Math.min(Math.max(Math.trunc(params[key] ?? fallback), least), most);
  const quality = clamped(constants.BROTLI_PARAM_QUALITY, 0, 11, constants.BROTLI_DEFAULT_QUALITY);
  const windowBits = clamped(constants.BROTLI_PARAM_LGWIN, 10, 24, constants.BROTLI_DEFAULT_WINDOW);
  return (bytes, most) => native.brotliCompress(bytes, most, quality, windowBits);
}

function brotliDecompressing(options) {
  const mayStopShort = stopsShort(options, constants.BROTLI_OPERATION_FINISH);
  return (bytes, most) => native.brotliDecompress(bytes, most, mayStopShort);
}

const stopsShort = (options, finish) => numberIn(options, 'finishFlush', 0, constants.Z_BLOCK, finish) !== finish;

// Gives a function from bytes to a Buffer.
function prepare(method, options) {
  const most = Math.min(numberIn(options, 'maxOutputLength', 1, Number.MAX_SAFE_INTEGER, MAX_LENGTH), MAX_LENGTH);
  numberIn(options, 'chunkSize', constants.Z_MIN_CHUNK, Infinity);
  if (options.dictionary !== undefined) throw unsupported('The option "dictionary"');
  if (options.info) throw unsupported('The option "info"');
  const work = method(options);
  return bytes => {
    try {
      return adopt(work(bytes, most));
    } catch (error) {
      if (Object.hasOwn(constants, error.code)) error.errno = constants[error.code];
      throw error;
    }
  };
}

const METHODS = {
  deflate: deflating('zlib'),
  deflateRaw: deflating('raw'),
  gzip: deflating('gzip'),
  inflate: inflating('zlib'),
  inflateRaw: inflating('raw'),
  gunzip: inflating('gzip'),
  unzip: inflating(undefined),
  brotliCompress: brotliCompressing,
  brotliDecompress: brotliDecompressing,
};

const classOf = name => name[0].toUpperCase() + name.slice(1);

for (const name of Object.keys(METHODS)) {
  const converter = options => prepare(METHODS[name], options ?? {});
  exports[`${name}Sync`] = (data, options) => converter(options)(bytesOf(data, 'buffer'));
  exports[`create${classOf(name)}`] = options => new (require('node/zlib-stream').ZlibStream)(converter(options));
  exports[name] = (data, options, callback) => {
    if (typeof options === 'function') [options, callback] = [undefined, options];
    const convert = converter(options);
    const bytes = bytesOf(data, 'buffer');
    require('shared/callbacks').answer(callback, () => convert(bytes));
  };
}

// Packages inherit from the classes as they load, also for uses that need no stream.
refuse(exports, 'zlib', Object.keys(METHODS).map(classOf));

exports.constants = constants;
exports.crc32 = (data, value = 0) => native.crc32(bytesOf(data, 'data'), checkInteger(value, 'value', 0, 2 ** 32 - 1) | 0);
