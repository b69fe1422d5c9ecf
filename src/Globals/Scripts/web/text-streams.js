const { tag } = require('shared/classes');
const { encode } = require('shared/encodings');
const { TransformStream } = require('web/transform-stream');

const isLeadSurrogate = unit => (unit & 0xFC00) === 0xD800;

class TextDecoderStream {
  #decoder;
  #stream;

  constructor(encoding = 'utf-8', options = {}) {
    const decoder = this.#decoder = new TextDecoder(encoding, options);
    const give = (text, controller) => text === '' || controller.enqueue(text);
    this.#stream = new TransformStream({
      transform: (bytes, controller) => give(decoder.decode(bytes, { stream: true }), controller),
      flush: controller => give(decoder.decode(), controller),
    });
  }

  get encoding() { return this.#decoder.encoding; }
  get fatal() { return this.#decoder.fatal; }
  get ignoreBOM() { return this.#decoder.ignoreBOM; }
  get readable() { return this.#stream.readable; }
  get writable() { return this.#stream.writable; }
}

class TextEncoderStream {
  // The first half of a character, whose second may be in the next chunk.
  #held = '';

  #stream = new TransformStream({
    transform: (chunk, controller) => {
      const text = `${this.#held}${chunk}`;
      const end = text.length - (isLeadSurrogate(text.charCodeAt(text.length - 1)) ? 1 : 0);
      this.#held = text.slice(end);
      if (end > 0) controller.enqueue(encode(text.slice(0, end)));
    },
    flush: controller => this.#held === '' || controller.enqueue(encode(this.#held)),
  });

  get encoding() { return 'utf-8'; }
  get readable() { return this.#stream.readable; }
  get writable() { return this.#stream.writable; }
}

tag(TextDecoderStream);
tag(TextEncoderStream);
module.exports = { TextDecoderStream, TextEncoderStream };
