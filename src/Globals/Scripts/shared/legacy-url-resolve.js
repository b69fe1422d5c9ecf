// url.resolve. Unlike the standard's, its base may itself be relative.
const { Url, WITH_SLASHES } = require('shared/legacy-url');

const write = fields => Url.prototype.format.call(fields);

// Only a relative path keeps the .. that lead above its start.
function withoutDots(path) {
  const isAbsolute = path[0] === '/';
  const segments = (isAbsolute ? path.slice(1) : path).split('/');
  const kept = [];
  for (const segment of segments) {
    if (segment === '.') continue;
    if (segment !== '..') kept.push(segment);
    else if (kept.length > 0 && kept.at(-1) !== '..') kept.pop();
    else if (!isAbsolute) kept.push(segment);
  }
  if ((segments.at(-1) === '.' || segments.at(-1) === '..') && kept.at(-1) !== '') kept.push('');
  return (isAbsolute ? '/' : '') + kept.join('/');
}

// In such as https:a/b, the first name is the host.
function ofAnotherScheme(base, relative) {
  if (!WITH_SLASHES.includes(relative.protocol)) return relative;
  const slashes = base.slashes || relative.slashes;
  if (relative.host || relative.protocol === 'file:') return { ...relative, slashes };
  const segments = (relative.pathname ?? '').replace(/^\/+/, '').split('/');
  return { ...relative, slashes, host: segments.shift(), pathname: `/${segments.join('/')}` };
}

function pathOf(base, relative) {
  const path = relative.pathname ?? '';
  if (path[0] === '/' || relative.host) return path;
  const start = base.pathname ?? '';
  if (path === '') return start;
  return (start === '' && base.host ? '/' : start.slice(0, start.lastIndexOf('/') + 1)) + path;
}

exports.resolve = (base, relative) => {
  const { protocol, host, hash } = relative;
  if (relative.href === '') return write({ ...base, hash });
  if (relative.slashes && !protocol) {
    const root = host && WITH_SLASHES.includes(base.protocol) ? '/' : '';
    return write({ ...relative, protocol: base.protocol, pathname: relative.pathname ?? root });
  }
  if (protocol && protocol !== base.protocol) return write(ofAnotherScheme(base, relative));

  const server = host === null ? {} : { host, hostname: relative.hostname, auth: relative.auth || (host === base.host ? base.auth : null) };
  const hasLocation = relative.pathname !== null || host !== null;
  const search = hasLocation ? relative.search : relative.search ?? base.search;
  const pathname = hasLocation || relative.search === null ? withoutDots(pathOf(base, relative)) : base.pathname;
  return write({ ...base, ...server, slashes: base.slashes || relative.slashes, pathname, search, query: null, hash });
};
