// The body of a Request or a Response. It stays plain bytes until somebody asks for its stream.
const native = require('native/bytes');

const streams = () => require('web/readable-stream');
const unusable = () => new TypeError('Body is unusable: Body has already been read');

class Body {
  #bytes = null;
  #stream = null;
  #isTaken = false;

  // Whether a Blob or a clone has the same bytes, so that a script may get only a copy.
  #isShared;

  // That of the fetch which received it.
  #signal;

  // The content is a Uint8Array or a ReadableStream.
  constructor(content, isShared = false, signal = null) {
    if (ArrayBuffer.isView(content)) this.#bytes = content;
    else this.#stream = content;
    this.#isShared = isShared;
    this.#signal = signal;
  }

  get isUsed() { return this.#stream ? streams().stateOf(this.#stream).isDisturbed : this.#isTaken; }

  get stream() {
    if (this.#stream) return this.#stream;
    const bytes = this.#isTaken ? new Uint8Array(0) : this.#isShared ? new Uint8Array(this.#bytes) : this.#bytes;
    this.#stream = require('shared/stream-sources').ofBytes(bytes, this.#signal);
    this.#bytes = null;
    if (this.#isTaken) this.#stream.getReader().read();
    return this.#stream;
  }

  // Uses it up. Gives the bytes, which must not be changed, or a promise for them. The signal ends the wait for a stream.
  take(signal) {
    this.#checkUsable();
    if (this.#signal?.aborted) throw this.#signal.reason;
    if (this.#stream) return require('shared/stream-sources').drain(this.#stream, signal);
    const bytes = this.#bytes;
    this.#bytes = null;
    this.#isTaken = true;
    return bytes;
  }

  // The same, with bytes that are the caller's own.
  takeOwn() {
    const content = this.take();
    return this.#isShared && !this.#stream ? new Uint8Array(content) : content;
  }

  // Uses it up, and gives a body with its content.
  move() {
    this.#checkUsable();
    return new Body(this.#stream ? require('shared/stream-sources').relay(this.#stream) : this.take(), this.#isShared);
  }

  clone() {
    this.#checkUsable();
    this.#isShared = true;
    if (!this.#stream) return new Body(this.#bytes, true, this.#signal);
    const branches = require('shared/stream-sources').tee(this.#stream, true);
    this.#stream = branches[0];
    return new Body(branches[1], false, this.#signal);
  }

  cancel(reason) {
    if (this.#stream) streams().stateOf(this.#stream).cancel(reason).catch(() => {});
  }

  #checkUsable() {
    if (this.isUsed || this.#stream?.locked) throw unusable();
  }
}

function textOf(bytes) {
  const hasMark = bytes[0] === 0xEF && bytes[1] === 0xBB && bytes[2] === 0xBF;
  return native.decode(hasMark ? bytes.subarray(3) : bytes, 'utf8');
}

// Gives a class the members that read its body. bodyOf gives a Body or null, and typeOf the Content-Type or null.
function addBodyMembers(Type, bodyOf, typeOf) {
  const read = owner => bodyOf(owner)?.take() ?? new Uint8Array(0);
  const readOwn = owner => bodyOf(owner)?.takeOwn() ?? new Uint8Array(0);
  const members = class {
    get body() { return bodyOf(this)?.stream ?? null; }
    get bodyUsed() { return bodyOf(this)?.isUsed ?? false; }
    async text() { return textOf(await read(this)); }
    async json() { return JSON.parse(textOf(await read(this))); }
    async bytes() { return await readOwn(this); }
    async arrayBuffer() { return (await readOwn(this)).buffer; }
    async blob() { return require('web/blob').blobOver(await read(this), require('shared/media-type').normalize(typeOf(this))); }
    async formData() { return require('shared/form-reader').readForm(await read(this), typeOf(this)); }
  }.prototype;
  delete members.constructor;
  Object.defineProperties(Type.prototype, Object.getOwnPropertyDescriptors(members));
}

module.exports = { Body, addBodyMembers, textOf };
