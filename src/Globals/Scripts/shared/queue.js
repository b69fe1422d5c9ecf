// First in, first out. An array's shift moves every item.
const LEAST_TO_COMPACT = 64;

exports.Queue = class Queue {
  #items = [];
  #start = 0;

  get length() { return this.#items.length - this.#start; }

  push(item) { this.#items.push(item); }

  shift() {
    const item = this.#items[this.#start];
    this.#items[this.#start++] = undefined;
    if (this.#start >= LEAST_TO_COMPACT && this.#start >= this.length) {
      this.#items = this.#items.slice(this.#start);
      this.#start = 0;
    }
    return item;
  }

  // Empties it.
  takeAll() {
    const items = this.#items.slice(this.#start);
    this.#items = [];
    this.#start = 0;
    return items;
  }
};
