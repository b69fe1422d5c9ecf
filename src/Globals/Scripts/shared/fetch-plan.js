// What fetch sends for its arguments. An option that changes what Node sends or accepts is honoured or refused.
const { coded } = require('shared/errors');
const { readRequest } = require('shared/request-init');

const refused = (name, advice) => coded(TypeError, 'ERR_INVALID_ARG_VALUE', `fetch has no option '${name}' here: ${advice}.`);

function refuseUnsupported({ integrity, referrer, referrerPolicy }) {
  if (integrity !== '') throw refused('integrity', 'the body would not be checked');
  const sendsReferrer = referrerPolicy !== 'no-referrer' && referrer !== '' && referrer !== 'about:client';
  if (sendsReferrer) throw refused('referrer', 'set the Referer header');
}

// There is no cache here, but those on the way are told what the script wants.
function addCacheHeaders({ cache, table }) {
  if (cache === 'no-cache') table.addIfMissing('cache-control', 'max-age=0');
  if (cache !== 'no-store' && cache !== 'reload') return;
  table.addIfMissing('pragma', 'no-cache');
  table.addIfMissing('cache-control', 'no-cache');
}

exports.plan = (input, init) => {
  const request = readRequest(input, init, true);
  refuseUnsupported(request);
  addCacheHeaders(request);
  const { url, method, mode, redirect, signal, body } = request;
  if (signal?.aborted) body?.cancel(signal.reason);
  const content = signal?.aborted ? null : body?.take(signal);
  const isStream = content instanceof Promise;
  return {
    url,
    method,
    signal,
    redirect: mode === 'same-origin' && redirect === 'follow' ? 'within-origin' : redirect,
    headerWords: request.table.words(),
    bytes: isStream ? null : content,
    upload: isStream ? content : null,
  };
};
