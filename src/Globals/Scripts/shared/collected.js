// A copy of bytes that arrive in pieces, for work that is done at once when they are all there.
exports.Collected = class Collected {
  #room = new Uint8Array(0);
  #length = 0;

  get bytes() {
    return new Uint8Array(this.#room.buffer, 0, this.#length);
  }

  add(piece) {
    const length = this.#length + piece.length;
    if (length > this.#room.length) {
      const room = new Uint8Array(Math.max(length, Math.ceil(this.#length * 1.5)));
      room.set(this.bytes);
      this.#room = room;
    }
    this.#room.set(piece, this.#length);
    this.#length = length;
    return this;
  }
};
