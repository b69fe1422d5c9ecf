// Many packages load this and never use it, so its parts load on first use.
module.exports = Object.defineProperties(require('shared/http-client').clientFor('http:'), Object.getOwnPropertyDescriptors({
  maxHeaderSize: 65536,
  validateHeaderName: name => require('shared/outgoing-message').validateHeaderName(name),
  validateHeaderValue: (name, value) => require('shared/outgoing-message').validateHeaderValue(name, value),
  get ClientRequest() { return require('shared/client-request').ClientRequest; },
  get IncomingMessage() { return require('shared/incoming-message').IncomingMessage; },
  get OutgoingMessage() { return require('shared/outgoing-message').OutgoingMessage; },
  get METHODS() { return require('shared/http-names').METHODS; },
  get STATUS_CODES() { return require('shared/http-names').STATUS_CODES; },
}));
