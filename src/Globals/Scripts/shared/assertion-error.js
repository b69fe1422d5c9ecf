const { wrongType } = require('shared/errors');

class AssertionError extends Error {
  constructor(options) {
    if (typeof options !== 'object' || options === null) throw wrongType('options', 'an object', options);
    const { message, actual, expected, operator } = options;
    const given = message === undefined || message === null ? undefined : String(message);
    super(require('shared/assertion-messages').messageFor(operator, actual, expected, given));
    Object.defineProperty(this, 'name', { value: 'AssertionError', writable: true, configurable: true });
    Object.assign(this, { generatedMessage: !message, code: 'ERR_ASSERTION', actual, expected, operator });
  }

  toString() {
    return `${this.name} [${this.code}]: ${this.message}`;
  }
}

function textOf(message, { actual, expected }) {
  const first = message[0];
  if (typeof first === 'function') {
    const text = first(actual, expected);
    return typeof text === 'string' ? text : undefined;
  }
  if (typeof first === 'string') return message.length > 1 ? require('shared/inspect').format(...message) : first;
  if (first === undefined || first === null) return undefined;
  throw wrongType('message', 'a string, a function or an Error', first);
}

// Takes the last arguments of an assertion: an error to throw, a format and its values, or a function that gives the text.
// Without any, describe gives the text, or else the operator decides it.
function failure(message, details, describe) {
  if (message[0] instanceof Error) return message[0];
  const given = textOf(message, details);
  const error = new AssertionError({ ...details, message: given ?? describe?.() });
  error.generatedMessage = given === undefined;
  return error;
}

module.exports = { AssertionError, failure };
