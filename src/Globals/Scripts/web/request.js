const { addBodyMembers } = require('shared/body');
const { tag } = require('shared/classes');
const { coded, shown } = require('shared/errors');
const { needArguments } = require('shared/pairs');
const { readRequest, records } = require('shared/request-init');

function parseUrl(text) {
  const url = require('web/url').URL.parse(text);
  if (url === null) throw coded(TypeError, 'ERR_INVALID_URL', `Failed to parse URL from ${shown(text)}`);
  return url;
}

function addressOf(text) {
  const url = parseUrl(text);
  if (url.username || url.password) throw coded(TypeError, 'ERR_INVALID_URL', "A request's URL cannot have a user name or a password.");
  return url.href;
}

// A request has a signal of its own, which follows the one that it was given.
function follow(source) {
  const { AbortController, AbortSignal } = require('web/abort');
  if (source instanceof AbortSignal) return AbortSignal.any([source]);
  const controller = new AbortController();
  if (source?.aborted) controller.abort(source.reason);
  else source?.addEventListener('abort', () => controller.abort(source.reason));
  return controller.signal;
}

class Request {
  #record;
  #headers;
  #signal;

  static {
    addBodyMembers(Request, request => request.#record.body, request => request.#record.table.get('content-type'));
  }

  constructor(input, init = undefined) {
    needArguments(arguments.length, 1);
    const record = readRequest(records.has(input) ? input : addressOf(`${input}`), init, false);
    if (record.referrer !== '' && record.referrer !== 'about:client') record.referrer = parseUrl(record.referrer).href;
    this.#record = record;
    records.set(this, record);
  }

  get method() { return this.#record.method; }
  get url() { return this.#record.url; }
  get headers() { return this.#headers ??= require('web/headers').headersOver(this.#record.table, false); }
  get signal() { return this.#signal ??= follow(this.#record.signal); }
  get cache() { return this.#record.cache; }
  get credentials() { return this.#record.credentials; }
  get destination() { return ''; }
  get duplex() { return this.#record.duplex; }
  get integrity() { return this.#record.integrity; }
  get keepalive() { return this.#record.keepalive; }
  get mode() { return this.#record.mode; }
  get redirect() { return this.#record.redirect; }
  get referrer() { return this.#record.referrer; }
  get referrerPolicy() { return this.#record.referrerPolicy; }

  clone() {
    // The constructor takes over the body of its source, so that is a stand-in.
    const source = {};
    records.set(source, { ...this.#record, body: this.#record.body?.clone() ?? null });
    return new Request(source);
  }
}

tag(Request);
exports.Request = Request;
