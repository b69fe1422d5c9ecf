const { BLOCK } = require('shared/aes');
const { tag } = require('shared/classes');
const { bytesOf, concat, decode, encodingOf } = require('shared/encodings');
const { checkString, coded, shown, wrongValue } = require('shared/errors');
const { dataOf, output, refuseStreaming, secretOf } = require('node/crypto-arguments');
const { BlockMode, CounterMode, GcmMode } = require('node/crypto-modes');

const MODES = { cbc: BlockMode, ctr: CounterMode, ecb: BlockMode, gcm: GcmMode };
const TAG_LENGTHS = [4, 8, 12, 13, 14, 15, 16];
const MAX_GCM_IV_LENGTH = 128;

const wrongState = operation => coded(Error, 'ERR_CRYPTO_INVALID_STATE', `Invalid state for operation ${operation}`);
const wrongTag = length => coded(TypeError, 'ERR_CRYPTO_INVALID_AUTH_TAG', `Invalid authentication tag length: ${length}`);

function openMode(algorithm, secret, vector, options, encrypts) {
  const match = /^(?:aes-(128|192|256)-(cbc|ctr|ecb|gcm)|aes-?(128|192|256))$/.exec(checkString(algorithm, 'cipher').toLowerCase());
  const key = new Uint8Array(secretOf(secret, options?.encoding));
  const iv = new Uint8Array(vector === null ? 0 : bytesOf(vector, 'iv'));
  if (match === null) {
    const message = `The cipher ${shown(algorithm)} is not supported here. There is AES in CBC, CTR, ECB and GCM.`;
    throw coded(Error, 'ERR_CRYPTO_UNKNOWN_CIPHER', message);
  }
  const name = match[2] ?? 'cbc';
  const fits = name === 'gcm' ? iv.length > 0 && iv.length <= MAX_GCM_IV_LENGTH : iv.length === (name === 'ecb' ? 0 : BLOCK);
  if (!fits) throw coded(TypeError, 'ERR_CRYPTO_INVALID_IV', 'Invalid initialization vector');
  if (key.length * 8 !== Number(match[1] ?? match[3])) throw coded(RangeError, 'ERR_CRYPTO_INVALID_KEYLEN', 'Invalid key length');
  const tagLength = options?.authTagLength ?? BLOCK;
  if (tagLength !== tagLength >>> 0) throw wrongValue('options.authTagLength', 'a whole number', tagLength);
  if (name === 'gcm' && !TAG_LENGTHS.includes(tagLength)) throw wrongTag(tagLength);
  return new MODES[name](key, iv, encrypts, tagLength);
}

// How many bytes at the end are only the start of a character, or of a group in Base64.
function unfinished(bytes, encoding) {
  if (encoding === 'base64' || encoding === 'base64url') return bytes.length % 3;
  if (encoding === 'utf16le') return bytes.length % 2 || ((bytes.at(-1) & 0xfc) === 0xd8 ? 2 : 0);
  for (let count = 1; encoding === 'utf8' && count <= Math.min(bytes.length, 3); count++) {
    const leadingOnes = Math.clz32(~bytes.at(-count) << 24);
    if (leadingOnes !== 1) return leadingOnes > count && leadingOnes <= 4 ? count : 0;
  }
  return 0;
}

let gcmOf;

class Cipher {
  #mode;
  #isOver = false;
  #encoding;
  #undecoded = new Uint8Array(0);

  static {
    gcmOf = (cipher, operation, isOver) => {
      if (!(cipher.#mode instanceof GcmMode) || cipher.#isOver !== isOver) throw wrongState(operation);
      return cipher.#mode;
    };
  }

  constructor(mode) {
    this.#mode = mode;
  }

  update(data, inputEncoding, outputEncoding) {
    const bytes = dataOf(data, inputEncoding);
    if (this.#isOver) throw new Error('Trying to add data in unsupported state');
    return this.#give(this.#mode.update(bytes), outputEncoding);
  }

  final(outputEncoding) {
    if (this.#isOver) throw wrongState('final');
    this.#isOver = true;
    return this.#give(this.#mode.final(), outputEncoding);
  }

  setAutoPadding(pads) {
    if (this.#isOver) throw wrongState('setAutoPadding');
    this.#mode.pads = Boolean(pads);
    return this;
  }

  setAAD(data, options) {
    const bytes = bytesOf(data, 'buffer', options?.encoding);
    const { additional, ciphertext } = gcmOf(this, 'setAAD', false);
    if (ciphertext.bytes.length > 0) throw wrongState('setAAD');
    additional.add(bytes);
    return this;
  }

  #give(result, name) {
    if (!name || name === 'buffer') return output(result);
    const encoding = encodingOf(name);
    if ((this.#encoding ??= encoding) !== encoding) throw wrongValue('outputEncoding', `'${this.#encoding}' as before`, name);
    const bytes = this.#undecoded.length > 0 ? concat([this.#undecoded, result]) : result;
    const end = bytes.length - (this.#isOver ? 0 : unfinished(bytes, encoding));
    this.#undecoded = bytes.slice(end);
    return decode(bytes.subarray(0, end), encoding);
  }
}

class Cipheriv extends Cipher {
  constructor(algorithm, key, iv, options) {
    super(openMode(algorithm, key, iv, options, true));
  }

  getAuthTag() {
    return output(gcmOf(this, 'getAuthTag', true).tag.slice());
  }
}

class Decipheriv extends Cipher {
  constructor(algorithm, key, iv, options) {
    super(openMode(algorithm, key, iv, options, false));
  }

  setAuthTag(authTag, encoding) {
    const bytes = new Uint8Array(bytesOf(authTag, 'buffer', encoding));
    const mode = gcmOf(this, 'setAuthTag', false);
    if (mode.tag !== undefined) throw wrongState('setAuthTag');
    if (bytes.length !== mode.tagLength) throw wrongTag(bytes.length);
    mode.tag = bytes;
    return this;
  }
}

for (const Type of [Cipheriv, Decipheriv]) {
  tag(Type);
  refuseStreaming(Type);
}

module.exports = {
  Cipheriv,
  Decipheriv,
  createCipheriv: (algorithm, key, iv, options) => new Cipheriv(algorithm, key, iv, options),
  createDecipheriv: (algorithm, key, iv, options) => new Decipheriv(algorithm, key, iv, options),
  getCiphers: () => [128, 192, 256].flatMap(bits => Object.keys(MODES).map(mode => `aes-${bits}-${mode}`)),
};
