// Stands for the connection of one request of node:http. Packages wait for it, tune it and time it, but no byte passes here.
const { tag } = require('shared/classes');
const { outOfRange, unsupported, wrongType } = require('shared/errors');
const EventEmitter = require('node/events');

const LONGEST_DELAY = 2 ** 31 - 1;

function checkDelay(delay, name) {
  if (typeof delay !== 'number') throw wrongType(name, 'a number', delay);
  if (!(delay >= 0 && delay < Infinity)) throw outOfRange(name, 'finite, and 0 or more', delay);
  return Math.min(delay, LONGEST_DELAY);
}

class Socket extends EventEmitter {
  #onDestroy;
  #timer;

  connecting = false;
  destroyed = false;
  timeout = 0;

  constructor(isEncrypted, onDestroy) {
    super();
    this.encrypted = isEncrypted;
    this.#onDestroy = onDestroy;
  }

  // 'timeout' comes after this long without news from the host. Setting it again starts the wait anew.
  setTimeout(delay, callback) {
    this.timeout = checkDelay(delay, 'msecs');
    if (callback) this.once('timeout', callback);
    clearTimeout(this.#timer);
    if (this.timeout > 0 && !this.destroyed) this.#timer = setTimeout(() => this.emit('timeout'), this.timeout);
    return this;
  }

  destroy(error) {
    if (this.destroyed) return this;
    this.destroyed = true;
    clearTimeout(this.#timer);
    this.#onDestroy(error);
    return this;
  }

  end() { return this.destroy(); }
  setKeepAlive() { return this; }
  setNoDelay() { return this; }
  ref() { return this; }
  unref() { return this; }
  write() { throw unsupported('Writing to a socket'); }
  getPeerCertificate() { throw unsupported('getPeerCertificate'); }
}

tag(Socket);
module.exports = { Socket, checkDelay };
