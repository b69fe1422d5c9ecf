const native = require('native/url');
const { coded } = require('shared/errors');

const MAX_KEYS = 1000;

function escape(value) {
  const text = `${value}`;
  if (!text.isWellFormed()) throw coded(URIError, 'ERR_INVALID_URI', 'URI malformed');
  return encodeURIComponent(text);
}

// Unlike decodeURIComponent, it keeps an escape that is malformed.
const unescape = value => native.decode(`${value}`);

function textOf(value) {
  const isWritten = typeof value === 'string' || typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value);
  return isWritten ? `${value}` : '';
}

function stringify(fields, separator, equals, options) {
  if (typeof fields !== 'object' || fields === null) return '';
  const encode = typeof options?.encodeURIComponent === 'function' ? options.encodeURIComponent : module.exports.escape;
  const pairs = [];
  for (const key of Object.keys(fields)) {
    const start = `${encode(key)}${equals || '='}`;
    const value = fields[key];
    for (const item of Array.isArray(value) ? value : [value]) pairs.push(start + encode(textOf(item)));
  }
  return pairs.join(separator || '&');
}

function decoderFor(options) {
  const decode = typeof options?.decodeURIComponent === 'function' ? options.decodeURIComponent : module.exports.unescape;
  if (decode === unescape) return text => native.decode(text.replaceAll('+', ' '));
  return text => {
    const escaped = text.replaceAll('+', '%20');
    try {
      return text === '' ? text : decode(escaped);
    } catch {
      return unescape(escaped);
    }
  };
}

function parse(text, separator, equals, options) {
  const fields = Object.create(null);
  if (typeof text !== 'string') return fields;
  const decode = decoderFor(options);
  const mark = `${equals || '='}`;
  const most = typeof options?.maxKeys === 'number' ? options.maxKeys : MAX_KEYS;
  for (const pair of text.split(`${separator || '&'}`, most > 0 ? Math.min(most, text.length + 1) : undefined)) {
    if (pair === '') continue;
    const at = pair.indexOf(mark);
    const key = decode(at < 0 ? pair : pair.slice(0, at));
    const value = at < 0 ? '' : decode(pair.slice(at + mark.length));
    if (fields[key] === undefined) fields[key] = value;
    else if (Array.isArray(fields[key])) fields[key].push(value);
    else fields[key] = [fields[key], value];
  }
  return fields;
}

module.exports = { escape, unescape, stringify, encode: stringify, parse, decode: parse };
