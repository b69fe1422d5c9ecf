const { Exchange } = require('shared/exchange');

const STATUSES_WITHOUT_BODY = [101, 103, 204, 205, 304];

// The error's own code names the kind of failure, and its cause has Node's.
function networkError({ code, message }) {
  const kind = /CERT|SIGNATURE|EPROTO/.test(code) ? 'ERR_TLS' : code.startsWith('HPE_') ? 'ERR_NETWORK' : code;
  const cause = Object.assign(new Error(message || code), { code });
  return Object.assign(new TypeError(message || `fetch failed: ${kind}`, { cause }), { code: kind });
}

// A URL alone needs none of the scripts for options, headers and bodies.
function plan(input, init) {
  if (typeof input !== 'string' || init !== undefined) return require('shared/fetch-plan').plan(input, init);
  return { url: input, method: 'GET', redirect: 'follow', headerWords: [], signal: null };
}

// The body is read as fast as it comes, so that one which nobody reads gives back its turn and becomes garbage.
function streamOfRest(exchange, first, signal, finish) {
  const { StreamState } = require('shared/stream-state');
  const state = new StreamState({ cancel: () => exchange.abort() }, 0);
  const take = reply => {
    if (signal?.aborted) state.fail(signal.reason);
    else if (reply.failure) state.fail(networkError(reply.failure));
    if (state.isOpen && reply.bytes.length > 0) state.enqueue(reply.bytes);
    if (state.isOpen && !reply.hasMore) state.close();
    if (state.isOpen) exchange.read().then(take);
    else finish();
  };
  take(first);
  return require('web/readable-stream').streamOver(state);
}

exports.fetch = async function fetch(input, init = undefined) {
  const request = plan(input, init);
  const { signal } = request;
  if (request.upload) request.bytes = await request.upload;
  if (signal?.aborted) throw signal.reason;

  const exchange = new Exchange();
  const abort = () => exchange.abort();
  const finish = () => signal?.removeEventListener('abort', abort);
  const sent = exchange.send('fetch', request);
  request.bytes = request.upload = null;
  signal?.addEventListener('abort', abort);
  let reply;
  try {
    reply = await sent;
    if (signal?.aborted) throw signal.reason;
    if (reply.failure) throw networkError(reply.failure);
  } catch (error) {
    finish();
    throw error;
  }

  const hasBody = request.method !== 'HEAD' && !STATUSES_WITHOUT_BODY.includes(reply.head.status);
  const isStreamed = hasBody && reply.hasMore;
  if (!isStreamed) {
    abort();
    finish();
  }
  const content = isStreamed ? streamOfRest(exchange, reply, signal, finish) : hasBody ? reply.bytes : null;
  return require('web/response').fetched(reply.head, content, signal);
};
