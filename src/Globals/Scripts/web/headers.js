const { tag } = require('shared/classes');
const { HeaderTable } = require('shared/header-table');
const { makeIterable, needArguments } = require('shared/pairs');

let headersOver;

class Headers {
  #table = new HeaderTable();
  #isImmutable = false;

  static {
    makeIterable(Headers, headers => headers.#table.sorted());
    headersOver = (table, isImmutable) => {
      const headers = new Headers();
      headers.#table = table;
      headers.#isImmutable = isImmutable;
      return headers;
    };
  }

  constructor(init = undefined) {
    if (init !== undefined) this.#table.fill(init, false);
  }

  append(name, value) {
    needArguments(arguments.length, 2);
    this.#writable().append(`${name}`, `${value}`);
  }

  set(name, value) {
    needArguments(arguments.length, 2);
    this.#writable().set(`${name}`, `${value}`);
  }

  delete(name) {
    needArguments(arguments.length, 1);
    this.#writable().delete(`${name}`);
  }

  get(name) {
    needArguments(arguments.length, 1);
    return this.#table.get(`${name}`);
  }

  has(name) {
    needArguments(arguments.length, 1);
    return this.#table.get(`${name}`) !== null;
  }

  getSetCookie() { return this.#table.cookies(); }

  #writable() {
    if (this.#isImmutable) throw new TypeError('These headers are immutable. Change a copy: new Headers(headers).');
    return this.#table;
  }
}

tag(Headers);
module.exports = { Headers, headersOver };
