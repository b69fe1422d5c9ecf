const same = text => text;

module.exports = require('shared/paths').pathsFor({
  sep: '/',
  delimiter: ':',
  plain: same,
  fold: same,
  rootOf: path => ({ device: '', isAbsolute: path[0] === '/', length: path[0] === '/' ? 1 : 0 }),
});
