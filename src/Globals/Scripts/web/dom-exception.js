const { constants, tag } = require('shared/classes');

// Only the older names have a code.
const CODES = {
  __proto__: null,
  IndexSizeError: 1, HierarchyRequestError: 3, WrongDocumentError: 4, InvalidCharacterError: 5, NoModificationAllowedError: 7,
  NotFoundError: 8, NotSupportedError: 9, InUseAttributeError: 10, InvalidStateError: 11, SyntaxError: 12,
  InvalidModificationError: 13, NamespaceError: 14, InvalidAccessError: 15, TypeMismatchError: 17, SecurityError: 18,
  NetworkError: 19, AbortError: 20, URLMismatchError: 21, QuotaExceededError: 22, TimeoutError: 23, InvalidNodeTypeError: 24,
  DataCloneError: 25,
};

class DOMException extends Error {
  constructor(message = '', nameOrOptions = 'Error') {
    const options = typeof nameOrOptions === 'object' && nameOrOptions !== null ? nameOrOptions : { name: nameOrOptions };
    super(`${message}`, options);
    Object.defineProperty(this, 'name', { value: `${options.name ?? 'Error'}`, writable: true, configurable: true });
  }

  get code() {
    return CODES[this.name] ?? 0;
  }
}

tag(DOMException);
constants(DOMException, { NOT_SUPPORTED_ERR: 9, INVALID_STATE_ERR: 11, NETWORK_ERR: 19, ABORT_ERR: 20, TIMEOUT_ERR: 23 });
exports.DOMException = DOMException;
