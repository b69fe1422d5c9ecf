// One HTTP request and its response, which the host checks and carries out. fetch and node:http share it.
const native = require('native/fetch');

const NO_BYTES = new Uint8Array(0);
let lastNumber = 0;

// A reply is { failure: { code, message } }, or has bytes and hasMore. The first also has the response's head.
function toReply({ failed, values, bytes }) {
  if (failed) return { failure: { code: values[0], message: values[1] } };
  const head = values.length === 1 ? null : {
    status: Number(values[1]),
    statusText: values[2],
    url: values[3],
    redirected: values[4] !== '',
    version: values[5],
    headerWords: values.slice(6),
  };
  return { failure: null, head, bytes, hasMore: values[0] !== '' };
}

exports.Exchange = class Exchange {
  #number = ++lastNumber;
  #isOpen = false;

  // The style is 'fetch' or 'http'. The header words are each name and then its value.
  send(style, { url, method, redirect, headerWords, bytes }) {
    this.#isOpen = true;
    return this.#await(native[style](this.#number, bytes ?? NO_BYTES, url, method, redirect, ...headerWords));
  }

  read() {
    return this.#await(native.read(this.#number));
  }

  // A pending reply still comes, once the host has given back the request's turn and its bytes.
  abort() {
    if (this.#isOpen) native.abort(this.#number);
    this.#isOpen = false;
  }

  #await(promise) {
    return promise.then(value => {
      const reply = toReply(value);
      if (!reply.hasMore) this.#isOpen = false;
      return reply;
    });
  }
};
