const { refuse } = require('shared/errors');

// A share on a server, or else perhaps a drive, and then perhaps a separator.
const ROOT = /^(?:\\\\([^\\]+)\\+([^\\]+)|([a-z]:))?(\\)?/i;

function rootOf(path) {
  const [root, server, share, drive = '', separator] = ROOT.exec(path);
  const isShared = server !== undefined;
  return { device: isShared ? `\\\\${server}\\${share}` : drive, isAbsolute: isShared || separator !== undefined, length: root.length };
}

module.exports = require('shared/paths').pathsFor({
  sep: '\\',
  delimiter: ';',
  plain: path => path.replaceAll('/', '\\'),
  fold: name => name.toLowerCase(),
  rootOf,
});

refuse(module.exports, 'path.win32', ['toNamespacedPath']);
