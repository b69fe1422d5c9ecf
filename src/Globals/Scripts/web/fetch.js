const native = require('native/fetch');

exports.fetch = function fetch(url, init) {
  return native.fetch(url, init);
};
