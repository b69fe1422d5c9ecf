const { Buffer, MAX_LENGTH } = require('shared/buffer');
const { viewOf } = require('shared/encodings');

const MAX_STRING_LENGTH = 2 ** 29 - 24;

function isUtf8(binary) {
  const bytes = viewOf(binary);
  return Buffer.from(Buffer.prototype.toString.call(bytes)).equals(bytes);
}

module.exports = {
  Buffer,
  SlowBuffer: Buffer,
  atob,
  btoa,
  isUtf8,
  isAscii: binary => viewOf(binary).every(byte => byte < 128),
  kMaxLength: MAX_LENGTH,
  kStringMaxLength: MAX_STRING_LENGTH,
  constants: { MAX_LENGTH, MAX_STRING_LENGTH },
  INSPECT_MAX_BYTES: 50,
  get Blob() { return require('web/blob').Blob; },
  get File() { return require('web/blob').File; },
};
