// The functions of node:path for one style of path. The working directory is the root, whatever the host's is.
const { checkString, refuse, wrongType } = require('shared/errors');

// Only a relative path keeps the .. that lead above its start.
function withoutDots(segments, isAbsolute) {
  const kept = [];
  for (const segment of segments) {
    if (segment === '' || segment === '.') continue;
    if (segment !== '..') kept.push(segment);
    else if (kept.length > 0 && kept.at(-1) !== '..') kept.pop();
    else if (!isAbsolute) kept.push(segment);
  }
  return kept;
}

const extensionOf = base => base !== '..' && base.lastIndexOf('.') > 0 ? base.slice(base.lastIndexOf('.')) : '';

// A style has sep and delimiter, and three functions. plain gives a path with one kind of separator, of the same length.
// fold gives a name as it is compared. rootOf takes a plain path, and gives the device, isAbsolute and the root's length.
exports.pathsFor = ({ sep, delimiter, plain, fold, rootOf }) => {
  function cut(given) {
    const path = plain(given);
    const { device, isAbsolute, length } = rootOf(path);
    return { device, isAbsolute, segments: path.slice(length).split(sep) };
  }

  // Where the root ends, and where the last name starts and ends.
  function locate(given) {
    const path = plain(checkString(given, 'path'));
    const root = rootOf(path).length;
    let end = path.length;
    while (end > root && path[end - 1] === sep) end--;
    return { root, start: Math.max(root, path.lastIndexOf(sep, end - 1) + 1), end };
  }

  function normalize(path) {
    const { device, isAbsolute, segments } = cut(checkString(path, 'path'));
    const tail = withoutDots(segments, isAbsolute).join(sep) || (isAbsolute ? '' : '.');
    const text = device + (isAbsolute ? sep : '') + tail + (tail !== '' && plain(path).endsWith(sep) ? sep : '');

    // A name with a colon must not come to stand first, where it would be a drive.
    return device === '' && rootOf(text).device !== '' ? `.${sep}${text}` : text;
  }

  function join(...paths) {
    const parts = paths.filter(path => checkString(path, 'path') !== '').map(plain);
    let path = parts.join(sep);

    // Only a first part that names a server makes a path on the network.
    if (sep === '\\' && !/^\\\\[^\\]/.test(parts[0])) path = path.replace(/^\\+/, sep);
    return normalize(path);
  }

  function resolveParts(paths) {
    const lists = [];
    let device = '';
    let isAbsolute = false;
    for (let index = paths.length - 1; index >= 0 && !(isAbsolute && (device !== '' || sep === '/')); index--) {
      const part = cut(checkString(paths[index], `paths[${index}]`));
      if (device !== '' && part.device !== '' && fold(part.device) !== fold(device)) continue;
      device ||= part.device;
      if (!isAbsolute) lists.push(part.segments);
      isAbsolute ||= part.isAbsolute;
    }
    return { device, segments: withoutDots(lists.reverse().flat(), true) };
  }

  const write = ({ device, segments }) => device + sep + segments.join(sep);

  function relative(from, to) {
    const start = resolveParts([checkString(from, 'from')]);
    const end = resolveParts([checkString(to, 'to')]);
    if (fold(start.device) !== fold(end.device)) return write(end);
    const most = Math.min(start.segments.length, end.segments.length);
    let shared = 0;
    while (shared < most && fold(start.segments[shared]) === fold(end.segments[shared])) shared++;
    return start.segments.slice(shared).fill('..').concat(end.segments.slice(shared)).join(sep);
  }

  function parse(path) {
    const { root, start, end } = locate(path);
    const base = path.slice(start, end);
    const ext = extensionOf(base);
    const name = base.slice(0, base.length - ext.length);
    return { root: path.slice(0, root), dir: path.slice(0, Math.max(root, start - 1)), base, ext, name };
  }

  function format(parts) {
    if (typeof parts !== 'object' || parts === null || Array.isArray(parts)) throw wrongType('pathObject', 'an object', parts);
    const dir = parts.dir || parts.root;
    const base = parts.base || `${parts.name || ''}${parts.ext && parts.ext[0] !== '.' ? '.' : ''}${parts.ext || ''}`;
    return !dir ? base : `${dir}${dir === parts.root ? '' : sep}${base}`;
  }

  function dirname(path) {
    const { root, start, end } = locate(path);
    if (sep === '/' && root === 1 && start === 2 && end > start) return '//';
    return path.slice(0, Math.max(root, start - 1)) || '.';
  }

  function basename(path, suffix = '') {
    const { base } = parse(path);
    if (checkString(suffix, 'suffix') === path) return '';
    return base !== suffix && base.endsWith(suffix) ? base.slice(0, base.length - suffix.length) : base;
  }

  const paths = {
    resolve: (...parts) => write(resolveParts(parts)),
    normalize,
    isAbsolute: path => rootOf(plain(checkString(path, 'path'))).isAbsolute,
    join,
    relative,
    toNamespacedPath: path => path,
    dirname,
    basename,
    extname: path => parse(path).ext,
    format,
    parse,
    sep,
    delimiter,
    get posix() { return require('node/path'); },
    get win32() { return require('node/path-win32'); },
  };
  refuse(paths, 'path', ['matchesGlob']);
  return paths;
};
