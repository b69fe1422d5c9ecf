// The headers of a request or a response. Invariant: no name or value that a script gave can start another header.
const { badType, badValue, shown } = require('shared/errors');

// What the host lets one request have. fetch checks as it reads, so that it refuses an endless list.
const MAX_COUNT = 256;
const MAX_LENGTH = 65536;

const isToken = text => text !== '' && !/[^\w!#$%&'*+.^`|~-]/.test(text);
const isBlank = character => character === ' ' || character === '\t' || character === '\r' || character === '\n';
const isObject = value => (typeof value === 'object' && value !== null) || typeof value === 'function';
const badCharacter = name => badValue(`The header ${shown(name)} has a character that is not allowed.`);

function checkName(name) {
  if (!isToken(name)) throw badCharacter(name);
  return name;
}

function checkValue(name, text) {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text[start])) start++;
  while (end > start && isBlank(text[end - 1])) end--;
  const value = text.slice(start, end);
  if (/[\0\r\n\u0100-\uffff]/.test(value)) throw badCharacter(name);
  return value;
}

function pairOf(item) {
  const pair = [];
  if (isObject(item) && item[Symbol.iterator]) {
    for (const part of item) if (pair.push(part) > 2) break;
  }
  if (pair.length !== 2) throw badType('Each header must be a pair of a name and a value.');
  return pair;
}

// Takes an iterable of pairs, or else an object's own enumerable properties.
function visitPairs(source, visit) {
  if (!isObject(source)) throw badType('headers must be an object or an iterable of pairs.');
  const iterate = source[Symbol.iterator] ?? null;
  if (iterate !== null && typeof iterate !== 'function') throw badType('The Symbol.iterator of headers must be a function.');
  for (const item of iterate ? source : Object.keys(source)) {
    const pair = iterate ? pairOf(item) : [item, source[item]];
    visit(`${pair[0]}`, `${pair[1]}`);
  }
}

class HeaderTable {
  // By the name in lower case: the name as it was first written, and the values.
  #headers = new Map();
  #sorted = null;

  // For what the host received, which is kept as it is.
  static of(words) {
    const table = new HeaderTable();
    for (let index = 0; index < words.length; index += 2) table.#add(words[index], words[index + 1]);
    return table;
  }

  fill(source, isBounded) {
    let count = 0;
    let length = 0;
    visitPairs(source, (name, value) => {
      length += name.length + value.length;
      if (isBounded && ++count > MAX_COUNT) throw badType(`A request may have at most ${MAX_COUNT} headers.`);
      if (isBounded && length > MAX_LENGTH) throw badValue(`The headers are longer than ${MAX_LENGTH} characters.`);
      this.append(name, value);
    });
    return this;
  }

  append(name, value) { this.#add(checkName(name), checkValue(name, value)); }

  addIfMissing(name, value) {
    if (!this.#headers.has(name)) this.append(name, value);
  }

  set(name, value) {
    this.#headers.set(checkName(name).toLowerCase(), { name, values: [checkValue(name, value)] });
    this.#sorted = null;
  }

  delete(name) {
    this.#headers.delete(checkName(name).toLowerCase());
    this.#sorted = null;
  }

  get(name) {
    const key = checkName(name).toLowerCase();
    return this.#headers.has(key) ? this.#joined(key) : null;
  }

  cookies() { return this.#headers.get('set-cookie')?.values.slice() ?? []; }

  copy() {
    const table = new HeaderTable();
    this.#headers.forEach((header, key) => table.#headers.set(key, { name: header.name, values: header.values.slice() }));
    return table;
  }

  // The pairs in the order of iteration. A cookie's own commas keep Set-Cookie from being joined.
  sorted() {
    return this.#sorted ??= Array.from(this.#headers.keys()).sort().flatMap(key =>
      key === 'set-cookie' ? this.cookies().map(value => [key, value]) : [[key, this.#joined(key)]]);
  }

  // Each name and then its value, to be sent.
  words() {
    const words = [];
    this.#headers.forEach((header, key) => words.push(header.name, this.#joined(key)));
    return words;
  }

  #joined(key) { return this.#headers.get(key).values.join(key === 'cookie' ? '; ' : ', '); }

  #add(name, value) {
    const key = name.toLowerCase();
    if (this.#headers.has(key)) this.#headers.get(key).values.push(value);
    else this.#headers.set(key, { name, values: [value] });
    this.#sorted = null;
  }
}

module.exports = { HeaderTable, isToken };
