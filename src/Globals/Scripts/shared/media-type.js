// The value of a Content-Type header.
const { isToken } = require('shared/header-table');

function endOfField(text, from) {
  const at = text.indexOf(';', from);
  return at < 0 ? text.length : at;
}

// Reads from behind an opening quote, and gives the value and the place of the closing one.
function readQuoted(text, from, hasEscapes) {
  let value = '';
  let at = from;
  for (; at < text.length && text[at] !== '"'; at++) {
    if (hasEscapes && text[at] === '\\' && at + 1 < text.length) at++;
    value += text[at];
  }
  return { value, at };
}

// What follows the first semicolon, by name in lower case. In a part's header, a backslash is an ordinary character.
function parseParameters(text, hasEscapes) {
  const parameters = new Map();
  for (let start = endOfField(text, 0) + 1, end; start < text.length; start = end + 1) {
    end = endOfField(text, start);
    const field = text.slice(start, end);
    const equals = field.indexOf('=');
    if (equals < 0) continue;
    const name = field.slice(0, equals).trimStart().toLowerCase();
    const quoted = field[equals + 1] === '"' ? readQuoted(text, start + equals + 2, hasEscapes) : null;
    if (quoted) end = endOfField(text, quoted.at);
    const value = quoted?.value ?? field.slice(equals + 1).trimEnd();
    if (isToken(name) && (quoted || value !== '') && !parameters.has(name)) parameters.set(name, value);
  }
  return parameters;
}

// Null for a header that is missing or malformed.
function parse(text) {
  if (text === null) return null;
  const essence = text.slice(0, endOfField(text, 0)).trim().toLowerCase();
  const halves = essence.split('/');
  return halves.length === 2 && halves.every(isToken) ? { essence, parameters: parseParameters(text, true) } : null;
}

// As a Blob's type has it.
function normalize(text) {
  const type = parse(text);
  let written = type?.essence ?? '';
  type?.parameters.forEach((value, name) => {
    written += `;${name}=${isToken(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`}`;
  });
  return written;
}

module.exports = { parse, parseParameters, normalize };
