// What node:http and node:https have in common.
const { refuse } = require('shared/errors');
const EventEmitter = require('node/events');

// The host pools the connections, so an agent only carries options. It is a function because packages inherit from it by hand.
function agentType(protocol, defaultPort, Base) {
  function Agent(options) {
    if (!(this instanceof Agent)) return new Agent(options);
    EventEmitter.call(this);
    Object.assign(this, { protocol, defaultPort, options: { ...options }, requests: {}, sockets: {}, freeSockets: {} });
    this.keepAlive = Boolean(options?.keepAlive);
    this.maxSockets = options?.maxSockets ?? Infinity;
  }
  Object.setPrototypeOf(Agent.prototype, Base.prototype);
  Agent.prototype.destroy = () => {};
  return Agent;
}

const HttpAgent = agentType('http:', 80, EventEmitter);

exports.clientFor = protocol => {
  const Agent = protocol === 'http:' ? HttpAgent : agentType(protocol, 443, HttpAgent);
  const client = { Agent, globalAgent: new Agent({ keepAlive: true }), request, get };
  refuse(client, protocol.slice(0, -1), ['createServer', 'Server']);

  function request(...given) {
    const { options, callback } = require('shared/http-options').readArguments(given);
    options.agent ??= client.globalAgent;
    options._defaultAgent = new Agent();
    return new (require('shared/client-request').ClientRequest)(options, callback);
  }

  function get(...given) {
    return request(...given).end();
  }

  return client;
};
