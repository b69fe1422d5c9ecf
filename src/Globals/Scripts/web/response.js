const { Body, addBodyMembers } = require('shared/body');
const { tag } = require('shared/classes');

const STATUSES_WITHOUT_BODY = [204, 205, 304];
const REDIRECTS = [301, 302, 303, 307, 308];
const PLAIN_HEAD = { status: 200, statusText: '', url: '', redirected: false, headerWords: [] };

const toStatus = value => +value & 0xFFFF;
let responseOf;

class Response {
  #head = PLAIN_HEAD;
  #type = 'default';
  #isImmutable = false;
  #body = null;

  // Both are made when they are first needed.
  #table = null;
  #headers = null;

  static {
    addBodyMembers(Response, response => response.#body, response => response.#ownTable.get('content-type'));
    responseOf = (head, type, body) => {
      const response = new Response();
      response.#head = head;
      response.#type = type;
      response.#isImmutable = true;
      response.#body = body;
      return type === 'basic' ? showAsData(response) : response;
    };
  }

  constructor(body = null, init = undefined) {
    if (body === null && init === undefined) return;
    this.#initialize(body === null ? null : require('shared/body-sources').extract(body, false), init);
  }

  static error() {
    return responseOf({ ...PLAIN_HEAD, status: 0 }, 'error', null);
  }

  static redirect(url, status = 302) {
    const { href } = new (require('web/url').URL)(url);
    const code = toStatus(status);
    if (!REDIRECTS.includes(code)) throw new RangeError(`The status of a redirect must be one of ${REDIRECTS.join(', ')}.`);
    return responseOf({ ...PLAIN_HEAD, status: code, headerWords: ['location', href] }, 'default', null);
  }

  static json(data, init = undefined) {
    const text = JSON.stringify(data);
    if (text === undefined) throw new TypeError('The value cannot be written as JSON.');
    const response = new Response();
    response.#initialize({ body: require('shared/body-sources').extract(text, false).body, type: 'application/json' }, init);
    return response;
  }

  get status() { return this.#head.status; }
  get ok() { return this.#head.status >= 200 && this.#head.status < 300; }
  get statusText() { return this.#head.statusText; }
  get url() { return this.#head.url; }
  get redirected() { return this.#head.redirected; }
  get type() { return this.#type; }

  get headers() {
    if (this.#headers) return this.#headers;
    this.#headers = require('web/headers').headersOver(this.#ownTable, this.#isImmutable);
    return this.#type === 'basic' ? Object.defineProperty(this.#headers, 'toJSON', { value: () => ({}) }) : this.#headers;
  }

  clone() {
    const copy = responseOf(this.#head, this.#type, this.#body?.clone() ?? null);
    copy.#isImmutable = this.#isImmutable;
    copy.#table = this.#table?.copy() ?? null;
    return copy;
  }

  get #ownTable() {
    return this.#table ??= require('shared/header-table').HeaderTable.of(this.#head.headerWords);
  }

  #initialize(content, options) {
    const init = options ?? {};
    if (typeof init !== 'object' && typeof init !== 'function') throw new TypeError('The options of a response must be an object.');
    const { headers, status = 200, statusText = '' } = init;
    const head = this.#head = { ...PLAIN_HEAD, status: toStatus(status), statusText: `${statusText}` };
    if (head.status < 200 || head.status > 599) throw new RangeError('The status must be from 200 to 599.');
    if (/[^\t\x20-\x7e\x80-\xff]/.test(head.statusText)) throw new TypeError('The statusText has a character that is not allowed.');
    if (headers !== undefined) this.#ownTable.fill(headers, false);
    if (content === null) return;
    if (STATUSES_WITHOUT_BODY.includes(head.status)) throw new TypeError(`A response with the status ${head.status} cannot have a body.`);
    if (content.type) this.#ownTable.addIfMissing('content-type', content.type);
    this.#body = content.body;
  }
}

// Functions return, spread and stringify what fetch gave them, and rely on its having these as its own properties.
const DATA = { toJSON: { value() { return { ...this }; }, writable: true, configurable: true } };
for (const name of ['status', 'ok', 'statusText', 'url', 'redirected', 'headers']) {
  DATA[name] = { get: Object.getOwnPropertyDescriptor(Response.prototype, name).get, enumerable: true, configurable: true };
}

const showAsData = response => Object.defineProperties(response, DATA);

// The content is bytes, a stream or null.
const fetched = (head, content, signal) => responseOf(head, 'basic', content && new Body(content, false, signal));

tag(Response);
module.exports = { Response, fetched };
