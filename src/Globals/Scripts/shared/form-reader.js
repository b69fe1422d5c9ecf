// Reads a body as a FormData.
const native = require('native/bytes');
const { decode, encode } = require('shared/encodings');
const { parse, parseParameters } = require('shared/media-type');
const { FormData } = require('web/form-data');

const CR = 13;
const LF = 10;
const DASH = 45;
const BLANK_LINE = encode('\r\n\r\n');

const malformed = () => new TypeError('Failed to parse body as FormData.');
const unescapeName = text => text.replace(/%(?:0A|0D|22)/gi, decodeURIComponent);

function find(bytes, wanted, from) {
  const at = native.find(bytes, wanted, from, false);
  if (at < 0) throw malformed();
  return at;
}

function headersOf(text) {
  const headers = new Map();
  for (const line of text.split('\r\n')) {
    const colon = line.indexOf(':');
    if (colon < 0) throw malformed();
    headers.set(line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim());
  }
  return headers;
}

function fileNameOf(parameters) {
  const extended = /^utf-8'[^']*'(.*)$/i.exec(parameters.get('filename*') ?? '');
  if (extended) return decodeURIComponent(extended[1]);
  return parameters.has('filename') ? unescapeName(parameters.get('filename')) : undefined;
}

function addPart(form, part) {
  const headEnd = find(part, BLANK_LINE, 0);
  const headers = headersOf(decode(part.subarray(0, headEnd)));
  const disposition = headers.get('content-disposition') ?? '';
  const parameters = parseParameters(disposition, false);
  if (!/^form-data\s*;/i.test(disposition) || !parameters.has('name')) throw malformed();

  const given = part.subarray(headEnd + BLANK_LINE.length);
  const bytes = headers.get('content-transfer-encoding') === 'base64' ? encode(decode(given, 'latin1'), 'base64') : given;
  const fileName = fileNameOf(parameters);
  const type = headers.get('content-type') ?? 'text/plain';
  const value = fileName === undefined ? decode(bytes) : require('web/blob').fileOver(bytes, fileName, { type });
  form.append(unescapeName(parameters.get('name')), value);
}

function addParts(form, bytes, boundary) {
  if (!boundary) throw malformed();
  const first = encode(`--${boundary}`);
  const delimiter = encode(`\r\n--${boundary}`);
  let at = find(bytes, first, 0) + first.length;
  while (bytes[at] !== DASH || bytes[at + 1] !== DASH) {
    if (bytes[at] !== CR || bytes[at + 1] !== LF) throw malformed();
    const end = find(bytes, delimiter, at + 2);
    addPart(form, bytes.subarray(at + 2, end));
    at = end + delimiter.length;
  }
}

exports.readForm = (bytes, contentType) => {
  const type = parse(contentType);
  const form = new FormData();
  if (type?.essence === 'multipart/form-data') {
    addParts(form, bytes, type.parameters.get('boundary'));
  } else if (type?.essence === 'application/x-www-form-urlencoded') {
    const { URLSearchParams } = require('web/url-search-params');
    new URLSearchParams(decode(bytes)).forEach((value, name) => form.append(name, value));
  } else {
    throw new TypeError('The Content-Type is neither multipart/form-data nor application/x-www-form-urlencoded.');
  }
  return form;
};
