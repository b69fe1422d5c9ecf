// Reads the arguments of Request and of fetch into one record.
const { badType, badValue, shown, wrongType } = require('shared/errors');
const { HeaderTable, isToken } = require('shared/header-table');

// The first of each is the default.
const CHOICES = {
  cache: ['default', 'no-store', 'reload', 'no-cache', 'force-cache', 'only-if-cached'],
  credentials: ['same-origin', 'omit', 'include'],
  duplex: ['half'],
  mode: ['cors', 'no-cors', 'same-origin'],
  redirect: ['follow', 'manual', 'error'],
  referrerPolicy: [
    '', 'no-referrer', 'no-referrer-when-downgrade', 'same-origin', 'origin', 'strict-origin', 'origin-when-cross-origin',
    'strict-origin-when-cross-origin', 'unsafe-url',
  ],
};

const UPPER_CASE_METHODS = ['DELETE', 'GET', 'HEAD', 'OPTIONS', 'POST', 'PUT'];
const FORBIDDEN_METHODS = ['CONNECT', 'TRACE', 'TRACK'];

// For each Request, its record.
const records = new WeakMap();

const textOr = (value, fallback) => value === undefined ? fallback : `${value}`;

function methodOf(name) {
  const upper = isToken(name) && name.toUpperCase();
  if (!upper || FORBIDDEN_METHODS.includes(upper)) throw badValue(`A request cannot use the method ${shown(name)}.`);
  return UPPER_CASE_METHODS.includes(upper) ? upper : name;
}

// A package's own kind of signal will do.
function signalOf(value, inherited) {
  if (value === undefined) return inherited ?? null;
  if (value === null || (typeof value.aborted === 'boolean' && typeof value.addEventListener === 'function')) return value;
  throw wrongType('signal', 'an AbortSignal', value);
}

function readChoices(request, init, base) {
  for (const name of Object.keys(CHOICES)) {
    const choices = CHOICES[name];
    request[name] = textOr(init[name], base?.[name] ?? choices[0]);
    if (!choices.includes(request[name])) throw badType(`${name} must be one of '${choices.join("', '")}'.`);
  }
  if (request.cache === 'only-if-cached' && request.mode !== 'same-origin') {
    throw badType("cache can be 'only-if-cached' only when mode is 'same-origin'.");
  }
}

// Outside a browser, axios leaves its default type on a FormData that it gives to fetch. No server could read that request.
const isMislabelledForm = (type, table) =>
  type.startsWith('multipart/form-data;') && table.get('content-type') === 'application/x-www-form-urlencoded';

function readBody(request, init, base, isForFetch) {
  const given = init.body ?? null;
  if (given === null && !base?.body) return null;
  if (request.method === 'GET' || request.method === 'HEAD') throw badType('A GET or HEAD request cannot have a body.');
  if (given === null) return base.body.move();
  const { body, type, isStream } = require('shared/body-sources').extract(given, isForFetch);
  if (isStream && init.duplex === undefined) throw badType("A stream as the body needs the option duplex: 'half'.");
  if (isStream && request.keepalive) throw badType('A request with keepalive cannot have a stream as its body.');
  if (type && isMislabelledForm(type, request.table)) request.table.delete('content-type');
  if (type) request.table.addIfMissing('content-type', type);
  return body;
}

// The URL stays as it was given, for the caller to parse.
function readRequest(input, options, isForFetch) {
  const base = records.get(input);
  const url = base?.url ?? `${input}`;
  const init = options ?? {};
  if (typeof init !== 'object' && typeof init !== 'function') throw badType('The options of a request must be an object.');
  if (init.dispatcher) throw badValue("A request has no option 'dispatcher' here: the host decides how requests travel.");
  const { headers, keepalive } = init;
  const request = {
    url,
    method: methodOf(textOr(init.method, base?.method ?? 'GET')),
    integrity: textOr(init.integrity, base?.integrity ?? ''),
    referrer: textOr(init.referrer, base?.referrer ?? 'about:client'),
    keepalive: keepalive === undefined ? base?.keepalive ?? false : Boolean(keepalive),
    signal: signalOf(init.signal, base?.signal),
    table: headers === undefined && base ? base.table.copy() : new HeaderTable(),
  };
  readChoices(request, init, base);
  if (headers !== undefined) request.table.fill(headers, isForFetch);
  request.body = readBody(request, init, base, isForFetch);
  return request;
}

module.exports = { readRequest, records };
