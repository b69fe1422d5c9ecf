const native = require('native/url');
const { tag } = require('shared/classes');
const { coded } = require('shared/errors');
const { makeIterable } = require('shared/pairs');

let linkTo;

const textOf = value => `${value}`.toWellFormed();
const decode = text => native.decode(text.replaceAll('+', ' '));
const isObject = value => (typeof value === 'object' && value !== null) || typeof value === 'function';

function need(count, least) {
  if (count < least) throw coded(TypeError, 'ERR_MISSING_ARGS', `The method needs a name${least > 1 ? ' and a value' : ''}.`);
}

// Reads application/x-www-form-urlencoded as a list of [name, value].
function parseForm(text) {
  const pairs = [];
  for (const piece of text.split('&')) {
    const at = piece.indexOf('=');
    if (at >= 0) pairs.push([decode(piece.slice(0, at)), decode(piece.slice(at + 1))]);
    else if (piece) pairs.push([decode(piece), '']);
  }
  return pairs;
}

const writeForm = pairs => pairs.map(pair => `${native.encodeForm(pair[0])}=${native.encodeForm(pair[1])}`).join('&');

function pairOf(item) {
  const pair = isObject(item) && typeof item[Symbol.iterator] === 'function' ? Array.from(item, textOf) : [];
  if (pair.length !== 2) throw coded(TypeError, 'ERR_INVALID_TUPLE', 'A parameter must be a list of a name and a value.');
  return pair;
}

function pairsOf(init) {
  if (!isObject(init)) {
    const text = textOf(init);
    return parseForm(text[0] === '?' ? text.slice(1) : text);
  }

  const iterate = init[Symbol.iterator];
  if (typeof iterate === 'function') return Array.from(init, pairOf);
  if (iterate !== undefined && iterate !== null) throw coded(TypeError, 'ERR_ARG_NOT_ITERABLE', 'The parameters cannot be iterated.');

  // Two keys can become one when their lone surrogates are replaced.
  return Array.from(new Map(Object.keys(init).map(name => [textOf(name), textOf(init[name])])));
}

function matcher(name, value) {
  const wantedName = textOf(name);
  if (value === undefined) return pair => pair[0] === wantedName;
  const wantedValue = textOf(value);
  return pair => pair[0] === wantedName && pair[1] === wantedValue;
}

class URLSearchParams {
  #pairs;
  #link;

  static {
    makeIterable(URLSearchParams, params => params.#pairs);

    // What a URL keeps of its parameters: it has them read a query, and has them write one after they changed.
    linkTo = query => {
      const params = new URLSearchParams();
      const link = {
        params,
        isChanged: false,
        read(text) {
          params.#pairs = parseForm(text ?? '');
          link.isChanged = false;
        },
        write() {
          const text = writeForm(params.#pairs);
          link.isChanged = false;
          return text || null;
        },
      };
      link.read(query);
      return params.#link = link;
    };
  }

  constructor(init = undefined) {
    this.#pairs = init === undefined ? [] : pairsOf(init);
  }

  get size() { return this.#pairs.length; }

  append(name, value) {
    need(arguments.length, 2);
    const pair = [textOf(name), textOf(value)];
    this.#pairs.push(pair);
    this.#changed();
  }

  delete(name, value = undefined) {
    need(arguments.length, 1);
    const matches = matcher(name, value);
    this.#pairs = this.#pairs.filter(pair => !matches(pair));
    this.#changed();
  }

  get(name) {
    need(arguments.length, 1);
    return this.#pairs.find(matcher(name))?.[1] ?? null;
  }

  getAll(name) {
    need(arguments.length, 1);
    return this.#pairs.filter(matcher(name)).map(pair => pair[1]);
  }

  has(name, value = undefined) {
    need(arguments.length, 1);
    return this.#pairs.some(matcher(name, value));
  }

  set(name, value) {
    need(arguments.length, 2);
    const added = [textOf(name), textOf(value)];
    const matches = matcher(added[0]);
    const first = this.#pairs.findIndex(matches);
    if (first >= 0) this.#pairs = this.#pairs.filter((pair, index) => index <= first || !matches(pair));
    this.#pairs[first >= 0 ? first : this.#pairs.length] = added;
    this.#changed();
  }

  sort() {
    this.#pairs.sort((one, other) => one[0] < other[0] ? -1 : one[0] > other[0] ? 1 : 0);
    this.#changed();
  }

  toString() { return writeForm(this.#pairs); }

  [Symbol.for('nodejs.util.inspect.custom')](depth, options, inspect) {
    const pairs = this.#pairs.map(pair => `${inspect(pair[0], options)} => ${inspect(pair[1], options)}`).join(', ');
    return pairs === '' ? 'URLSearchParams {}' : `URLSearchParams { ${pairs} }`;
  }

  #changed() {
    if (this.#link) this.#link.isChanged = true;
  }
}

tag(URLSearchParams);
module.exports = { URLSearchParams, linkTo };
